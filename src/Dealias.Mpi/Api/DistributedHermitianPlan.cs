using System.Numerics;
using Dealias.Engine;
using Dealias.Requests;

namespace Dealias.Mpi;

/// <summary>A <see cref="HermitianConvolutionPlan"/> of two or three axes, of whose arrays each rank holds a slab.</summary>
/// <remarks>
/// The modes are stored and padded as there. Every input and output has <see cref="DistributedPlan{T}.OutputShape"/>, and this rank holds
/// <see cref="DistributedPlan{T}.OutputSlab"/> of it. Inputs may overlap each other. An output may be the very same memory as an input,
/// but must not overlap one in part, or another output at all.
/// </remarks>
public sealed unsafe class DistributedHermitianPlan : DistributedPlan<Complex>
{
    private readonly OperandRole[] _roles;
    private readonly PinnedCall<Attempt> _run;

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
        _roles =
        [
            .. OperandRole.List("inputs", Enumerable.Repeat(OutputSlab.Lengths, inputCount), sizeof(Complex), OperandUse.Input),
            .. OperandRole.List("outputs", Enumerable.Repeat(OutputSlab.Lengths, outputCount), sizeof(Complex), OperandUse.Output),
        ];
        _run = (roles, arrays, in attempt) =>
        {
            *attempt.HasStarted = true;
            Run(roles, arrays, attempt.Multiplier, null);
        };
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
        ProductMultiplier product = default;
        try
        {
            product = ProductMultiplier.Of(Request.Whole);
        }
        catch (InvalidOperationException error)
        {
            Run(_roles, null, null, error);
        }

        MultiplierCall call = Multipliers.ForRealValues(ref product);
        CheckAndRun(inputs, [output], ProductMultiplier.IsFused(Request.Whole, PaddedLengths) ? null : &call);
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
        MultiplierCall call = Multipliers.ForRealValues(ref multiplier);
        CheckAndRun(inputs, outputs, &call);
    }

    private static Func<DistributedRequest> Describe(
        int[] shape, int inputCount, int outputCount, int degree, ConvolutionOptions options) =>
        () => DistributedRequest.Hermitian(shape, inputCount, outputCount, degree, options);

    private void CheckAndRun(ReadOnlySpan<Operand<Complex>> inputs, ReadOnlySpan<Operand<Complex>> outputs, MultiplierCall* multiplier)
    {
        bool hasStarted = false;
        void** arrays = stackalloc void*[_roles.Length];
        try
        {
            new OperandList<Complex>(_roles, inputs, outputs).Pin(arrays, _run, new Attempt { Multiplier = multiplier, HasStarted = &hasStarted });
        }
        catch (Exception error) when (!hasStarted)
        {
            Run(_roles, null, null, error);
        }
    }

    /// <summary>A call. If its arguments are refused before it starts, the other ranks must still be told.</summary>
    private struct Attempt
    {
        public MultiplierCall* Multiplier;
        public bool* HasStarted;
    }
}
