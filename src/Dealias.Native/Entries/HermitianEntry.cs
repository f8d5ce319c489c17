using System.Numerics;
using static System.FormattableString;

namespace Dealias.Native;

internal sealed unsafe class HermitianEntry<T>(int[] shape, int inputCount, int outputCount, int degree, Options options) : Entry("a Hermitian plan")
    where T : unmanaged
{
    private readonly HermitianConvolutionPlan<T> _plan = options.IsShared
        ? throw new ArgumentException("The option shared is set, but a Hermitian plan cannot be shared.")
        : new(shape, inputCount, outputCount, degree, options.ForConvolution());

    public override int[] OutputShape => [.. _plan.OutputShape];

    public override Recipe Recipe => _plan.Recipe;

    public override void Multiply(nint* inputs, nint* outputs, Callback? multiplier)
    {
        (Operand<T>[] sources, Operand<T>[] targets) = (List(inputs, inputCount, nameof(inputs)), List(outputs, outputCount, nameof(outputs)));
        if (multiplier is Callback callback)
        {
            _plan.Convolve(sources, targets, callback);
        }
        else
        {
            _plan.Convolve(sources, targets[0]);
        }
    }

    public override void Symmetrize(void* modes) => _plan.Symmetrize(Modes(modes, nameof(modes)));

    public override void Transform(void* field, void* spectrum, bool isInverse)
    {
        (int points, Operand<T> modes) = (Requests.Shapes.Count(shape, nameof(shape)), Modes(spectrum, nameof(spectrum)));
        switch (typeof(T) == typeof(Complex), isInverse)
        {
            case (true, false):
                _plan.ToModes(Arguments.Memory<double>(field, points, nameof(field)), modes);
                break;
            case (true, true):
                _plan.ToField(modes, Arguments.Memory<double>(field, points, nameof(field)));
                break;
            case (false, false):
                _plan.ToModes(Arguments.Memory<float>(field, points, nameof(field)), modes);
                break;
            case (false, true):
                _plan.ToField(modes, Arguments.Memory<float>(field, points, nameof(field)));
                break;
        }
    }

    public override void Dispose() => _plan.Dispose();

    private Operand<T> Modes(void* start, string name) => Arguments.Memory<T>(start, _plan.OutputLength, name);

    private Operand<T>[] List(nint* arrays, int count, string name) =>
        [.. Arguments.Span<nint>(arrays, count, $"list of {name}").ToArray().Select(start => Modes((void*)start, $"array in {name}"))];
}

/// <summary>A dealias_multiplier, with its context.</summary>
internal readonly unsafe struct Callback(nint function, nint context) : IRealMultiplier
{
    public void Multiply(RealBlock block)
    {
        // A block lies in native memory, so its addresses outlast the fixed statements.
        double** arrays = stackalloc double*[block.InputCount + block.OutputCount];
        for (int index = 0; index < block.InputCount + block.OutputCount; index++)
        {
            fixed (double* start = index < block.InputCount ? block.Input(index) : block.Output(index - block.InputCount))
            {
                arrays[index] = start;
            }
        }

        int status = ((delegate* unmanaged<nint, double**, double**, long, int>)function)(context, arrays, arrays + block.InputCount, block.Length);
        if (status != 0)
        {
            throw new OperationCanceledException(Invariant($"The multiplier returned {status}."));
        }
    }
}
