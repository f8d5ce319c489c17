using Dealias.Engine;
using Dealias.Requests;

namespace Dealias.Mpi;

/// <summary>What the plans whose arrays are cut into slabs across the ranks of a communicator have in common.</summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/>, <see cref="System.Numerics.Complex"/> or <see cref="ComplexSingle"/>.</typeparam>
/// <remarks>
/// Making a plan and calling it are collective: every rank must do so, in the same order. What throws on one rank throws on all, and the
/// plan can then be called again. A rank uses one thread unless <see cref="ConvolutionOptions.MaxThreads"/> gives it more. A warm
/// <c>Convolve</c> allocates nothing.
/// </remarks>
public abstract unsafe class DistributedPlan<T> : IDisposable
    where T : unmanaged
{
    private readonly DistributedPipeline _pipeline;
    private readonly long[] _paddedLengths;
    private readonly int[] _outputShape;
    private bool _isDisposed;

    private protected DistributedPlan(MpiCommunicator communicator, Func<DistributedRequest> request)
    {
        ArgumentNullException.ThrowIfNull(communicator);
        Channel = communicator.Channel;
        using (Channel.Enter())
        {
            Request = Channel.Together(request);
            Slabs = Channel.Together(() => Array.ConvertAll(Request.Arrays, array => array.SlabOf(Channel.Rank, Channel.Size)));
            DistributedLayout layout = DistributedPlanner.Plan(Request, Channel);
            _pipeline = Channel.Together(() => DistributedPipeline.Create(layout, Channel));
            (Layout, Recipe, WorkspaceBytes, Number) = (layout, layout.Recipe, layout.WorkspaceBytes, Channel.NumberPlan());
        }

        _outputShape = Request.Arrays[^1].Shape;
        _paddedLengths = Request.Whole.PaddedLengths(Recipe);
    }

    /// <summary>The length of a whole output on each axis.</summary>
    public ReadOnlySpan<int> OutputShape => _outputShape;

    /// <summary>This rank's part of an output. Arrays of one shape have the same slab.</summary>
    public Slab OutputSlab => Slabs[^1];

    /// <summary>For each axis, the length M of the padded transform.</summary>
    public ReadOnlySpan<long> PaddedLengths => _paddedLengths;

    /// <summary>The method, the instruction set and the lengths. They are the same on every rank.</summary>
    public Recipe Recipe { get; }

    /// <summary>The bytes of this rank's buffers and tables. A call that writes an input may take room for its outputs besides.</summary>
    public long WorkspaceBytes { get; }

    /// <summary>The bytes of array data that this rank has sent to others, in all calls of the plan so far.</summary>
    public long BytesSent { get; private set; }

    internal Channel Channel { get; }

    private protected int Number { get; }

    private protected DistributedRequest Request { get; }

    private protected DistributedLayout Layout { get; }

    /// <summary>This rank's part of each input, and then of each output.</summary>
    private protected Slab[] Slabs { get; }

    /// <summary>Frees this rank's workspace, once a running call has ended. It sends nothing.</summary>
    public void Dispose()
    {
        lock (Channel.Gate)
        {
            _isDisposed = true;
            _pipeline.Dispose();
            Release();
        }

        GC.SuppressFinalize(this);
    }

    /// <summary>Starts a collective call, whose bytes count as the plan's.</summary>
    internal CallScope Enter() => new(this);

    private protected virtual void Release()
    {
    }

    private protected void ThrowIfDisposed() => ObjectDisposedException.ThrowIf(_isDisposed, this);

    /// <summary>Checks pinned slabs, and allocates what a run on them needs.</summary>
    /// <returns>What went wrong, or null.</returns>
    private protected Exception? Reserve(OperandRole[] roles, void** arrays)
    {
        try
        {
            ThrowIfDisposed();
            OperandRole.CheckOverlaps(roles, arrays);
            _pipeline.Reserve(arrays);
            return null;
        }
        catch (Exception error)
        {
            return error;
        }
    }

    /// <summary>Runs, once the ranks have agreed to.</summary>
    /// <inheritdoc cref="DistributedPipeline.Run"/>
    private protected void Run(void** arrays, MultiplierCall* multiplier, Cast cast = Cast.All, void* spectrum = null) =>
        _pipeline.Run(arrays, multiplier, cast, spectrum);

    internal ref struct CallScope(DistributedPlan<T> plan)
    {
        private Lock.Scope _gate = plan.Channel.Enter();
        private readonly long _before = plan.Channel.BytesSent;

        public void Dispose()
        {
            plan.BytesSent += plan.Channel.BytesSent - _before;
            _gate.Dispose();
        }
    }
}
