using Dealias.Arguments;
using Dealias.Engine;
using Dealias.Planning;
using static System.FormattableString;

namespace Dealias;

/// <summary>What the plans that take a list of arrays have in common.</summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="System.Numerics.Complex"/>.</typeparam>
/// <remarks>
/// Arrays are dense and row-major. A plan is immutable, and many threads may call it at once. A warm call allocates nothing. Inputs may
/// overlap each other. An output may be the very same memory as an input, but must not overlap one in part, or another output at all.
/// A call that is cancelled, or whose multiplier throws, leaves its inputs whole and its separate outputs undefined. A NaN or an infinity
/// in an input may spread to every output.
/// </remarks>
public abstract unsafe class MultiArrayPlan<T> : IDisposable
    where T : unmanaged
{
    private readonly Pinned<ArrayMap> _maps;
    private readonly Pinned<int> _problemAxes;
    private readonly long _outputScalars;
    private readonly bool _hasFusedProduct;
    private volatile bool _isDisposed;

    private protected MultiArrayPlan(MultiArrayRequest request, Pipeline? pipeline)
    {
        Problem problem = request.Problem;
        Request = request;
        Pipeline = pipeline ?? Pipeline.Create(OptionChecks.Plan(problem, request.Constraints));
        Lengths = request.PaddedLengths(Recipe);
        _maps = Pipeline.Map(request.Views());
        _problemAxes = Recipe.Method == ConvolutionMethod.RightAngle ? default : new Pinned<int>(request.ProblemAxes);
        _outputScalars = (long)request.OutputLength * Element.Of<T>().Scalars;
        _hasFusedProduct = problem.Inputs.Length > 1 && !(problem.Domain == Domain.Hermitian && Lengths[^1] % 2 == 1);
    }

    /// <summary>The length of each output on each axis.</summary>
    public ReadOnlySpan<int> OutputShape => Request.OutputShape;

    /// <summary>The number of elements in each output.</summary>
    public int OutputLength => Request.OutputLength;

    /// <summary>For each axis, the length M of the padded transform.</summary>
    public ReadOnlySpan<long> PaddedLengths => Lengths;

    /// <summary>
    /// The bytes of buffers and tables that one call uses. A call that writes an input takes room for its outputs besides.
    /// </summary>
    public long WorkspaceBytes => Pipeline.Blueprint.WorkspaceBytes;

    /// <summary>The method, the instruction set and the lengths that the plan uses.</summary>
    public Recipe Recipe => Pipeline.Blueprint.Recipe;

    internal MultiArrayRequest Request { get; }

    internal Pipeline Pipeline { get; }

    private protected long[] Lengths { get; }

    /// <summary>
    /// Computes output[n] = Σ inputs[0][j]·inputs[1][k]⋯, over all j + k + ⋯ = n. A plan with one input convolves as many copies of it as
    /// its degree, and transforms it once.
    /// </summary>
    /// <param name="inputs">The inputs. None is written, unless it is the output.</param>
    /// <param name="output">The result.</param>
    /// <param name="cancellationToken">Stops the call between two steps of its work.</param>
    /// <param name="progress">Gets the fraction done, on the calling thread. It never falls, and ends at 1.</param>
    /// <exception cref="ArgumentException">An array is missing, has the wrong length or shape, or overlaps wrongly.</exception>
    /// <exception cref="InvalidOperationException">
    /// The plan has several outputs, or several inputs but not as many as its degree.
    /// </exception>
    /// <exception cref="ObjectDisposedException">The plan has been disposed.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public void Convolve(
        ReadOnlySpan<Operand<T>> inputs,
        Operand<T> output,
        CancellationToken cancellationToken = default,
        IProgress<double>? progress = null)
    {
        ProductMultiplier product = Product();
        OperandList<T> operands = new(Request, inputs, new ReadOnlySpan<Operand<T>>(in output)) { HasLoneOutput = true };
        CallControl control = new(cancellationToken, progress);
        void** arrays = stackalloc void*[operands.Count];
        if (_hasFusedProduct)
        {
            Run(operands, arrays, control);
        }
        else
        {
            bool isReal = Request.Problem.Domain == Domain.Hermitian;
            Run(operands, arrays, isReal ? MultiplierCall.ForRealValues(ref product) : ForSpectra(ref product), control);
        }
    }

    /// <summary>
    /// Frees the workspaces. Calls that are running finish undisturbed. A plan that is not disposed is freed by the garbage
    /// collector.
    /// </summary>
    public void Dispose()
    {
        _isDisposed = true;
        Pipeline.Close();
        GC.SuppressFinalize(this);
    }

    private protected static MultiplierCall ForSpectra<TMultiplier>(ref TMultiplier multiplier)
        where TMultiplier : struct, IMultiplier, allows ref struct => typeof(T) == typeof(float)
            ? MultiplierCall.ForSpectra<TMultiplier, float>(ref multiplier)
            : MultiplierCall.ForSpectra<TMultiplier, double>(ref multiplier);

    /// <summary>The multiplier of a plain convolution, if the plan's counts describe one.</summary>
    private protected ProductMultiplier Product()
    {
        (int inputs, int outputs, int degree) = (Request.InputShapes.Length, Request.Problem.OutputCount, Request.Degree);
        return outputs == 1 && (inputs == 1 || inputs == degree) ? new ProductMultiplier(degree) : throw new InvalidOperationException(
            Invariant($"The plan has {inputs} inputs, {outputs} outputs and degree {degree}, so it needs a multiplier. ")
                + "A plain convolution has one output, and one input or as many as its degree.");
    }

    private protected void Run(
        ReadOnlySpan<Operand<T>> inputs, ReadOnlySpan<Operand<T>> outputs, MultiplierCall multiplier, in CallControl control)
    {
        OperandList<T> operands = new(Request, inputs, outputs);
        void** arrays = stackalloc void*[operands.Count];
        Run(operands, arrays, multiplier, control);
    }

    /// <param name="operands">The arrays.</param>
    /// <param name="arrays">Room for their addresses.</param>
    /// <param name="multiplier">The multiplier.</param>
    /// <param name="control">How the call is watched.</param>
    private protected void Run(in OperandList<T> operands, void** arrays, MultiplierCall multiplier, in CallControl control)
    {
        multiplier = multiplier with { Axes = _problemAxes.Start, Rank = Lengths.Length };
        Run(operands, arrays, control with { Multiplier = (nint)(&multiplier) });
    }

    /// <summary>Writes the elements of an output that the problem has no index for.</summary>
    private protected virtual void Complete(Span<T> output)
    {
    }

    private void Run(in OperandList<T> operands, void** arrays, in CallControl control)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        Pin(operands, arrays, 0, control);
        GC.KeepAlive(this);
    }

    /// <summary>Pins each array for the life of a stack frame, which needs no handle, and runs once all are pinned.</summary>
    private void Pin(in OperandList<T> operands, void** arrays, int array, in CallControl control)
    {
        if (array < operands.Count)
        {
            fixed (byte* start = &operands.Start(array))
            {
                arrays[array] = start;
                Pin(operands, arrays, array + 1, control);
            }

            return;
        }

        operands.CheckOverlaps(arrays);
        Pipeline.Run(arrays, _maps.Start, _outputScalars, null, control);
        for (int output = operands.FirstOutput; output < operands.FirstTransform; output++)
        {
            Complete(new Span<T>(arrays[output], OutputLength));
        }
    }
}
