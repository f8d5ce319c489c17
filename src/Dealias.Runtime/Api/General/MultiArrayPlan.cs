using Dealias.Engine;
using Dealias.Model;
using Dealias.Requests;

namespace Dealias;

/// <summary>What the plans that take a list of arrays have in common.</summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/>, <see cref="System.Numerics.Complex"/> or <see cref="ComplexSingle"/>.</typeparam>
/// <remarks>
/// Arrays are dense and row-major. A plan is immutable, and many threads may call it at once. A warm call allocates nothing. Inputs may
/// overlap each other. An output may be the very same memory as an input, but must not overlap one in part, or another output at all.
/// A call that is cancelled, or whose multiplier throws, leaves its inputs whole and its separate outputs undefined. Without a
/// multiplier, huge and tiny inputs are scaled so that no finite result is lost. A NaN or an infinity may spread to every output, except in
/// a <see cref="MultipleConvolutionPlan{T}"/>.
/// </remarks>
public abstract unsafe class MultiArrayPlan<T> : IDisposable
    where T : unmanaged
{
    private readonly Runner _runner;
    private readonly Pinned<int> _problemAxes;
    private readonly OperandRole[] _roles;
    private readonly PinnedCall<CallControl> _run;

    private protected MultiArrayPlan(Runner runner)
    {
        (_runner, _run) = (runner, Run);
        Lengths = Request.PaddedLengths(Recipe);
        _problemAxes = Recipe.Method == ConvolutionMethod.RightAngle ? default : new Pinned<int>(Request.ProblemAxes);
        OperandRole[] inputs = OperandRole.List("inputs", Request.InputShapes, sizeof(T), OperandUse.Input);
        _roles = [.. inputs, .. OperandRole.List("outputs", Enumerable.Repeat(Request.OutputShape, Request.Kind.OutputCount), sizeof(T), OperandUse.Output)];
        ProductRoles = [.. inputs, new("output", -1, Request.OutputShape, sizeof(T), OperandUse.Output)];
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

    internal Request Request => _runner.Request;

    internal Pipeline Pipeline => _runner.Pipeline;

    private protected long[] Lengths { get; }

    /// <summary>In a plan of Fourier modes, what makes them from fields and fields from them.</summary>
    private protected FieldTransform<T>? Fields { get; init; }

    /// <summary>The arrays of a plain convolution.</summary>
    private protected OperandRole[] ProductRoles { get; }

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
        var product = ProductMultiplier.Of(Request);
        MultiplierCall multiplier = Request.Problem.Domain == Domain.Hermitian ? ForRealValues(ref product) : ForSpectra(ref product);
        void** arrays = stackalloc void*[ProductRoles.Length];
        MultiplierCall* call = ProductMultiplier.IsFused(Request, Lengths) ? null : &multiplier;
        Run(new OperandList<T>(ProductRoles, inputs, new(in output)), arrays, call, new CallControl(cancellationToken, progress));
    }

    /// <summary>
    /// Frees the workspaces. Calls that are running finish undisturbed. A plan that is not disposed is freed by the garbage
    /// collector.
    /// </summary>
    public void Dispose()
    {
        _runner.Dispose();
        Fields?.Close();
        GC.SuppressFinalize(this);
    }

    private protected static MultiplierCall ForSpectra<TMultiplier>(ref TMultiplier multiplier)
        where TMultiplier : struct, IMultiplier, allows ref struct => Element.Of<T>().IsSingle
            ? Multipliers.ForSpectra<TMultiplier, float>(ref multiplier)
            : Multipliers.ForSpectra<TMultiplier, double>(ref multiplier);

    private protected static MultiplierCall ForRealValues<TMultiplier>(ref TMultiplier multiplier)
        where TMultiplier : struct, IRealMultiplier, allows ref struct =>
        Element.Of<T>().IsSingle ? Multipliers.ForWidenedValues(ref multiplier) : Multipliers.ForRealValues(ref multiplier);

    /// <summary><see cref="Fields"/>, unless the plan has been disposed.</summary>
    private protected FieldTransform<T> LiveFields()
    {
        _runner.ThrowIfDisposed(this);
        return Fields!;
    }

    private protected void Run(ReadOnlySpan<Operand<T>> inputs, ReadOnlySpan<Operand<T>> outputs, MultiplierCall multiplier, in CallControl control)
    {
        void** arrays = stackalloc void*[_roles.Length];
        Run(new OperandList<T>(_roles, inputs, outputs), arrays, &multiplier, control);
    }

    /// <param name="operands">The arrays.</param>
    /// <param name="arrays">Room for their addresses.</param>
    /// <param name="multiplier">The multiplier, or null for the leaves' own product.</param>
    /// <param name="control">How the call is watched.</param>
    private protected void Run(in OperandList<T> operands, void** arrays, MultiplierCall* multiplier, in CallControl control)
    {
        _runner.ThrowIfDisposed(this);
        MultiplierCall placed = multiplier == null ? default : *multiplier with { Axes = _problemAxes.Start, Rank = Lengths.Length };
        operands.Pin(arrays, _run, control with { Multiplier = multiplier == null ? 0 : (nint)(&placed) });
        GC.KeepAlive(this);
    }

    private void Run(OperandRole[] roles, void** arrays, in CallControl control)
    {
        OperandRole.CheckOverlaps(roles, arrays);
        if (roles == _roles)
        {
            _runner.RunUnguarded(arrays, Direction.Convolution, control);
        }
        else if (_runner.Run(arrays, Direction.Convolution, control) is { } exponents)
        {
            // Any further arrays hold the transforms of the inputs, as those were scaled.
            for (int array = ProductRoles.Length; array < roles.Length; array++)
            {
                Samples<double>.Scale((double*)arrays[array], 2L * roles[array].Length, -exponents[array - ProductRoles.Length]);
            }
        }

        for (int output = 0; output < Request.Kind.OutputCount; output++)
        {
            Fields?.ClearNyquistModes(new Span<T>(arrays[Request.InputShapes.Length + output], OutputLength));
        }
    }
}
