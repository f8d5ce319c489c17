using System.Numerics;
using Dealias.Engine;
using Dealias.Model;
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
    private readonly DistributedArray _grid;
    private SlabFields? _fields;
    private SlabSymmetry? _symmetry;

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
            Channel.Agree(Reserve(roles, arrays), Collective.Convolve, Number);
            Run(arrays, attempt.Multiplier);
        };
        _grid = new DistributedArray([.. shape.ToArray().Select(length => AxisView.Whole(length))], Element.Of<double>());
    }

    /// <summary>This rank's part of a field on the grid, which has the plan's shape.</summary>
    /// <exception cref="ArgumentException">It is too large for an array.</exception>
    public Slab FieldSlab => field ??= _grid.SlabOf(Channel.Rank, Channel.Size);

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
        using CallScope scope = Enter();
        ProductMultiplier product = default;
        try
        {
            product = ProductMultiplier.Of(Request.Whole);
        }
        catch (InvalidOperationException error)
        {
            Channel.Agree(error, Collective.Convolve, Number);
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
        using CallScope scope = Enter();
        MultiplierCall call = Multipliers.ForRealValues(ref multiplier);
        CheckAndRun(inputs, outputs, &call);
    }

    /// <summary>The wavenumber of each index of <see cref="DistributedPlan{T}.OutputSlab"/> along one axis. It sends nothing.</summary>
    /// <param name="axis">The axis of the arrays.</param>
    /// <returns>A new array of consecutive wavenumbers.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The arrays have no such axis.</exception>
    public int[] Wavenumbers(int axis)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(axis);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(axis, _grid.Shape.Length);
        int first = (axis == 1 ? OutputSlab.Start : 0) - (axis == _grid.Shape.Length - 1 ? 0 : _grid.Shape[axis] / 2);
        return [.. Enumerable.Range(first, OutputSlab.Shape[axis])];
    }

    /// <summary>Computes the modes F of the field Σ F[k]·exp(ik·x) that has given values at the points x = 2πj/L. The Nyquist modes become zero.</summary>
    /// <param name="field">This rank's <see cref="FieldSlab"/> of the values.</param>
    /// <param name="modes">Its <see cref="DistributedPlan{T}.OutputSlab"/> of the modes.</param>
    /// <remarks>The first transform takes room for three slabs, which the plan keeps apart from its workspace. The source is not written.</remarks>
    /// <exception cref="ArgumentException">On some rank, a slab is missing or read-only, or has the wrong length or shape.</exception>
    /// <exception cref="InvalidOperationException">Another rank has failed for another cause, or is at another call.</exception>
    /// <exception cref="ObjectDisposedException">The plan or its communicator has been disposed.</exception>
    public void ToModes(Operand<double> field, Operand<Complex> modes)
    {
        using CallScope scope = Enter();
        Fields(Collective.ToModes, field, modes).ToModes(Elements(field, FieldSlab, nameof(field), isWritten: false), modes);
    }

    /// <summary>Computes the field Σ F[k]·exp(ik·x) at the points x = 2πj/L, from the modes that count.</summary>
    /// <inheritdoc cref="ToModes"/>
    public void ToField(Operand<Complex> modes, Operand<double> field)
    {
        using CallScope scope = Enter();
        Fields(Collective.ToField, field, modes).ToField(modes, Elements(field, FieldSlab, nameof(field), isWritten: true));
    }

    /// <summary>Where the last index is 0, makes F[k] into (F[k] + conj F[−k])/2, whichever ranks hold them. The Nyquist modes become zero.</summary>
    /// <param name="modes">This rank's <see cref="DistributedPlan{T}.OutputSlab"/> of the modes.</param>
    /// <inheritdoc cref="ToModes" path="/exception"/>
    public void Symmetrize(Operand<Complex> modes)
    {
        using CallScope scope = Enter();
        Channel.Together(Ready, Collective.Symmetrize, Number).Run(Elements(modes, OutputSlab, nameof(modes), isWritten: true));

        SlabSymmetry Ready()
        {
            ThrowIfDisposed();
            Elements(modes, OutputSlab, nameof(modes), isWritten: true);
            return _symmetry ??= new SlabSymmetry(Channel, OutputSlab, _grid.Shape);
        }
    }

    private protected override void Release()
    {
        _fields?.Close();
        (_fields, _symmetry) = (null, null);
    }

    private static Span<TValue> Elements<TValue>(Operand<TValue> array, Slab slab, string name, bool isWritten)
        where TValue : unmanaged =>
        array.Elements(new OperandRole(name, -1, slab.Lengths, sizeof(TValue), isWritten ? OperandUse.Output : OperandUse.Input));

    /// <summary>Checks a transform's slabs on every rank.</summary>
    private SlabFields Fields(Collective step, Operand<double> field, Operand<Complex> modes)
    {
        return Channel.Together(Ready, step, Number);

        SlabFields Ready()
        {
            ThrowIfDisposed();
            Elements(field, FieldSlab, nameof(field), step == Collective.ToField);
            Elements(modes, OutputSlab, nameof(modes), step == Collective.ToModes);
            return _fields ??= new SlabFields(Channel, FieldSlab, OutputSlab, Request.Whole);
        }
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
            Channel.Agree(error, Collective.Convolve, Number);
        }
    }

    /// <summary>A call. If its arguments are refused before it starts, the other ranks must still be told.</summary>
    private struct Attempt
    {
        public MultiplierCall* Multiplier;
        public bool* HasStarted;
    }
}
