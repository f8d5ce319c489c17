using System.Numerics;
using Dealias.Arguments;
using Dealias.Engine;
using static System.FormattableString;

namespace Dealias.Mpi;

/// <summary>A <see cref="HermitianConvolutionPlan"/> of two or three axes, of whose arrays each rank holds a slab.</summary>
/// <remarks>
/// The modes are stored and padded as there. Every input and output has <see cref="DistributedPlan{T}.OutputShape"/>, and this rank holds
/// <see cref="DistributedPlan{T}.OutputSlab"/> of it. Inputs may overlap each other. An output may be the very same memory as an input,
/// but must not overlap one in part, or another output at all.
/// </remarks>
public sealed unsafe class DistributedHermitianPlan : DistributedPlan<Complex>
{
    private readonly string[] _names;
    private readonly int _inputs;
    private readonly int _degree;

    /// <summary>Plans a Hermitian convolution on every rank, and allocates its workspace.</summary>
    /// <param name="communicator">The ranks. It must outlive the plan's calls.</param>
    /// <param name="shape">The number of modes L on each of 2 or 3 axes, with the negative modes of the last counted too.</param>
    /// <param name="inputCount">The number of inputs, from 1 to 64.</param>
    /// <param name="outputCount">The number of outputs, from 1 to 64.</param>
    /// <param name="degree">The most fields that the multiplier multiplies together, from 1 to 64.</param>
    /// <param name="options">
    /// How to compute, or null for the planner's choice. The outputs have the inputs' shape, so leave the mode unset.
    /// </param>
    /// <exception cref="ArgumentException">
    /// On some rank, an argument is refused or differs from rank 0's, or a slab is too large.
    /// </exception>
    public DistributedHermitianPlan(
        MpiCommunicator communicator,
        ReadOnlySpan<int> shape,
        int inputCount = 2,
        int outputCount = 1,
        int degree = 2,
        ConvolutionOptions? options = null)
        : base(communicator, Describe([.. shape], inputCount, outputCount, degree, options ?? ConvolutionOptions.Default))
    {
        (_inputs, _degree) = (inputCount, degree);
        _names = [.. Slabs.Select(
            (_, array) => array < inputCount ? Invariant($"inputs[{array}]") : Invariant($"outputs[{array - inputCount}]"))];
    }

    /// <summary>
    /// Computes output[n] = Σ inputs[0][j]·inputs[1][k]⋯, over all modes with j + k + ⋯ = n. A plan with one input convolves as many copies
    /// of it as its degree.
    /// </summary>
    /// <param name="inputs">This rank's slab of each input. None is written, unless it is the output.</param>
    /// <param name="output">Its slab of the result.</param>
    /// <exception cref="ArgumentException">
    /// On some rank, a slab is missing, has the wrong length or shape, or overlaps as it must not.
    /// </exception>
    /// <exception cref="InvalidOperationException">
    /// The plan has several outputs, or several inputs but not as many as its degree. Or another rank has failed, or has called another
    /// plan.
    /// </exception>
    /// <exception cref="ObjectDisposedException">The plan or its communicator has been disposed.</exception>
    public void Convolve(ReadOnlySpan<Operand<Complex>> inputs, Operand<Complex> output)
    {
        if (Slabs.Length > _inputs + 1 || (_inputs != 1 && _inputs != _degree))
        {
            Run(null, null, new InvalidOperationException(
                "The plan needs a multiplier: a plain convolution has one output, and one input or as many as its degree."));
        }
        else if (_inputs > 1 && PaddedLengths[^1] % 2 == 0)
        {
            CheckAndRun(inputs, [output], null);
        }
        else
        {
            Convolve(inputs, [output], new ProductMultiplier(_degree));
        }
    }

    /// <summary>Computes the modes of the fields that a multiplier makes from those of the inputs.</summary>
    /// <typeparam name="TMultiplier">The multiplier's type.</typeparam>
    /// <param name="inputs">This rank's slab of each input. None is written, unless it is an output.</param>
    /// <param name="outputs">Its slab of each output.</param>
    /// <param name="multiplier">
    /// What to do in physical space. Any rank may get any point, so all should give the same. If it throws, every rank throws, with its
    /// inputs whole and its separate outputs undefined.
    /// </param>
    /// <exception cref="ArgumentException">
    /// On some rank, a slab is missing, has the wrong length or shape, or overlaps as it must not.
    /// </exception>
    /// <exception cref="InvalidOperationException">Another rank has failed for another cause, or has called another plan.</exception>
    /// <exception cref="ObjectDisposedException">The plan or its communicator has been disposed.</exception>
    public void Convolve<TMultiplier>(ReadOnlySpan<Operand<Complex>> inputs, ReadOnlySpan<Operand<Complex>> outputs, TMultiplier multiplier)
        where TMultiplier : struct, IRealMultiplier, allows ref struct
    {
        MultiplierCall call = MultiplierCall.ForRealValues(ref multiplier);
        CheckAndRun(inputs, outputs, &call);
    }

    private protected override string NameOf(int array) => _names[array];

    private static Func<DistributedRequest> Describe(
        int[] shape, int inputCount, int outputCount, int degree, ConvolutionOptions options) =>
        () => DistributedRequest.Hermitian(shape, inputCount, outputCount, degree, options);

    private void CheckAndRun(ReadOnlySpan<Operand<Complex>> inputs, ReadOnlySpan<Operand<Complex>> outputs, MultiplierCall* multiplier)
    {
        try
        {
            OperandList<Complex>.CheckCount(inputs.Length, _inputs, nameof(inputs));
            OperandList<Complex>.CheckCount(outputs.Length, Slabs.Length - _inputs, nameof(outputs));
            for (int array = 0; array < Slabs.Length; array++)
            {
                Elements(inputs, outputs, array);
            }
        }
        catch (Exception error)
        {
            Run(null, null, error);
        }

        void** arrays = stackalloc void*[Slabs.Length];
        Pin(inputs, outputs, arrays, 0, multiplier);
    }

    private Span<Complex> Elements(ReadOnlySpan<Operand<Complex>> inputs, ReadOnlySpan<Operand<Complex>> outputs, int array) =>
        array < _inputs
            ? inputs[array].Elements(new OperandRole(nameof(inputs), array, OutputSlab.Lengths, OutputSlab.Length, IsWritten: false))
            : outputs[array - _inputs].Elements(
                new OperandRole(nameof(outputs), array - _inputs, OutputSlab.Lengths, OutputSlab.Length, IsWritten: true));

    /// <summary>Each slab is pinned by a stack frame of its own, and the innermost runs.</summary>
    private void Pin(
        ReadOnlySpan<Operand<Complex>> inputs, ReadOnlySpan<Operand<Complex>> outputs, void** arrays, int array, MultiplierCall* multiplier)
    {
        if (array == Slabs.Length)
        {
            Run(arrays, multiplier, null);
            return;
        }

        fixed (Complex* start = Elements(inputs, outputs, array))
        {
            arrays[array] = start;
            Pin(inputs, outputs, arrays, array + 1, multiplier);
        }
    }
}
