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
    private readonly int[] _axes;
    private readonly bool _isReal;
    private readonly bool _hasNyquistModes;

    /// <param name="shape">The grid.</param>
    /// <param name="convolution">The plan's request, which gives the domain, the precision and the threads.</param>
    public FieldTransform(int[] shape, Request convolution)
        : this(shape, [.. Enumerable.Range(0, shape.Length)], convolution)
    {
    }

    /// <summary>A step of the whole transform, along some axes. A Hermitian plan's field is real in the step that has the last axis.</summary>
    public FieldTransform(int[] shape, int[] axes, Request convolution)
    {
        (_axes, _hasNyquistModes) = (axes, convolution.Problem.Domain == Domain.Hermitian);
        _isReal = _hasNyquistModes && axes[^1] == shape.Length - 1;
        Element element = convolution.Kind.Element with { Domain = _isReal ? Domain.Real : Domain.Complex };
        FourierOptions options = new() { Axes = axes, Scaling = FourierScaling.Forward, MaxThreads = convolution.PlanConstraints.MaxThreads };
        _pipeline = new(() => FourierPipeline.Create(FourierRequest.Of(element, shape, options)), LazyThreadSafetyMode.PublicationOnly);
        _field = new OperandRole("field", -1, shape, sizeof(T) / 2 * element.Scalars, OperandUse.Input);
        _modes = new OperandRole("modes", -1, _isReal ? [.. shape[..^1], (shape[^1] / 2) + 1] : shape, sizeof(T), OperandUse.Input);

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
        foreach (int axis in _axes)
        {
            int block = Block(axis), step = block / _modes.Shape[axis];
            bool hasOne = _hasNyquistModes && _field.Shape[axis] % 2 == 0;
            for (long start = axis == _field.Shape.Length - 1 ? block - 1 : 0; hasOne && start < modes.Length; start += block)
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

    /// <summary>The modes of one axis and those after it.</summary>
    private int Block(int axis) => (int)Request.Stride(_modes.Shape, axis - 1);

    /// <summary>NumPy's <c>fftshift</c> or <c>ifftshift</c>, in place, on every axis that has negative modes.</summary>
    private void Shift(Span<T> modes, bool toCentre)
    {
        foreach (int axis in _axes.AsSpan(..^(_isReal ? 1 : 0)))
        {
            int length = _modes.Shape[axis], block = Block(axis), moved = block / length * (toCentre ? length / 2 : length - (length / 2));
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
