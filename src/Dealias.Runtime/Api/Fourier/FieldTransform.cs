using System.Buffers;
using System.Runtime.InteropServices;
using Dealias.Model;
using Dealias.Requests;
using Dealias.Transforms;

namespace Dealias;

/// <summary>Goes between a field on a grid and its modes, as the centered and Hermitian plans order and scale them. It plans at its first call.</summary>
/// <typeparam name="T">The type of the modes.</typeparam>
internal sealed unsafe class FieldTransform<T>
    where T : unmanaged
{
    private readonly Lazy<FourierPipeline> _pipeline;
    private readonly OperandRole _field;
    private readonly OperandRole _modes;
    private readonly OperandRole[] _toModes;
    private readonly OperandRole[] _toField;
    private readonly bool _isReal;

    /// <param name="shape">The grid.</param>
    /// <param name="convolution">The plan's request, which gives the domain, the precision and the threads.</param>
    public FieldTransform(int[] shape, Request convolution)
    {
        _isReal = convolution.Problem.Domain == Domain.Hermitian;
        Element element = convolution.Kind.Element with { Domain = _isReal ? Domain.Real : Domain.Complex };
        FourierOptions options = new() { Scaling = FourierScaling.Forward, MaxThreads = convolution.PlanConstraints.MaxThreads };
        _pipeline = new(() => FourierPipeline.Create(FourierRequest.Of(element, shape, options)), LazyThreadSafetyMode.PublicationOnly);
        _field = new OperandRole("field", -1, shape, sizeof(T) / 2 * element.Scalars, OperandUse.Input);
        _modes = new OperandRole("modes", -1, convolution.OutputShape, sizeof(T), OperandUse.Input);

        // An output may be its input, but a transform may overlap nothing.
        OperandUse written = _isReal ? OperandUse.Transform : OperandUse.Output;
        (_toModes, _toField) = ([_field, _modes with { Use = written }], [_modes, _field with { Use = written }]);
    }

    public void ToModes<TValue>(Operand<TValue> field, Operand<T> modes)
        where TValue : unmanaged
    {
        CheckPrecision<TValue>(nameof(field));
        Span<TValue> values = field.Elements(_field);
        Span<T> result = modes.Elements(_toModes[1]);
        fixed (void* source = values, target = result)
        {
            CheckOverlap(_toModes, source, target);
            _pipeline.Value.Run(source, target, isInverse: false);
        }

        Shift(result, toCentre: true);
        ClearNyquistModes(result);
    }

    public void ToField<TValue>(Operand<T> modes, Operand<TValue> field)
        where TValue : unmanaged
    {
        CheckPrecision<TValue>(nameof(field));
        Span<T> given = modes.Elements(_modes);
        Span<TValue> values = field.Elements(_toField[1]);
        fixed (void* source = given, target = values)
        {
            CheckOverlap(_toField, source, target);
            FourierPipeline pipeline = _pipeline.Value;
            T[]? rented = _isReal ? ArrayPool<T>.Shared.Rent(given.Length) : null;
            Span<T> spectrum = rented is null ? MemoryMarshal.Cast<TValue, T>(values) : rented.AsSpan(0, given.Length);
            given.CopyTo(spectrum);
            ClearNyquistModes(spectrum);
            Shift(spectrum, toCentre: false);
            fixed (T* start = spectrum)
            {
                pipeline.Run(start, target, isInverse: true);
            }

            if (rented is not null)
            {
                ArrayPool<T>.Shared.Return(rented);
            }
        }
    }

    /// <summary>Of a real field's modes, clears those that have no partner.</summary>
    public void ClearNyquistModes(Span<T> modes)
    {
        for (int axis = 0, block = modes.Length; _isReal && axis < _field.Shape.Length; block /= _modes.Shape[axis++])
        {
            int step = block / _modes.Shape[axis];
            for (long start = axis == _field.Shape.Length - 1 ? block - 1 : 0; _field.Shape[axis] % 2 == 0 && start < modes.Length; start += block)
            {
                modes.Slice((int)start, step).Clear();
            }
        }
    }

    public void Close()
    {
        if (_pipeline.IsValueCreated)
        {
            _pipeline.Value.Close();
        }
    }

    private static void CheckOverlap(OperandRole[] roles, void* source, void* target)
    {
        void** arrays = stackalloc void*[] { source, target };
        OperandRole.CheckOverlaps(roles, arrays);
    }

    private void CheckPrecision<TValue>(string name)
        where TValue : unmanaged
    {
        if (sizeof(TValue) != _field.ElementBytes)
        {
            string needed = typeof(TValue) == typeof(float) ? "double" : "float";
            throw new ArgumentException($"The field has the wrong precision: for modes of {typeof(T).Name}, it should be {needed}.", name);
        }
    }

    /// <summary>NumPy's <c>fftshift</c> or <c>ifftshift</c>, in place, on every axis that has negative modes.</summary>
    private void Shift(Span<T> modes, bool toCentre)
    {
        for (int axis = 0, block = modes.Length; axis < _modes.Shape.Length - (_isReal ? 1 : 0); block /= _modes.Shape[axis++])
        {
            int length = _modes.Shape[axis], moved = block / length * (toCentre ? length / 2 : length - (length / 2));
            for (int start = 0; start < modes.Length; start += block)
            {
                Span<T> line = modes.Slice(start, block);
                line.Reverse();
                line[..moved].Reverse();
                line[moved..].Reverse();
            }
        }
    }
}
