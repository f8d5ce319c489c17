using Dealias.Engine;
using Dealias.Requests;

namespace Dealias.Mpi;

/// <summary>What the plans whose arrays are cut into slabs across the ranks of a communicator have in common.</summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="System.Numerics.Complex"/>.</typeparam>
/// <remarks>
/// Making a plan and calling it are collective: every rank must do so, in the same order. What throws on one rank throws on all, and the
/// plan can then be called again. A rank uses one thread unless <see cref="ConvolutionOptions.MaxThreads"/> gives it more. A warm call
/// allocates nothing.
/// </remarks>
public abstract unsafe class DistributedPlan<T> : IDisposable
    where T : unmanaged
{
    private readonly Channel _channel;
    private readonly DistributedPipeline _pipeline;
    private readonly long[] _paddedLengths;
    private readonly int[] _outputShape;
    private readonly int _number;
    private bool _isDisposed;

    private protected DistributedPlan(MpiCommunicator communicator, Func<DistributedRequest> request)
    {
        ArgumentNullException.ThrowIfNull(communicator);
        _channel = communicator.Channel;
        lock (_channel.Gate)
        {
            _channel.CheckOpen();
            Request = _channel.Together(request);
            Slabs = _channel.Together(() => Array.ConvertAll(Request.Arrays, array => array.SlabOf(_channel.Rank, _channel.Size)));
            DistributedLayout layout = DistributedPlanner.Plan(Request, _channel);
            _pipeline = _channel.Together(() => DistributedPipeline.Create(layout, _channel));
            (Recipe, WorkspaceBytes, _number) = (layout.Recipe, layout.WorkspaceBytes, _channel.NumberPlan());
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

    private protected DistributedRequest Request { get; }

    /// <summary>This rank's part of each input, and then of each output.</summary>
    private protected Slab[] Slabs { get; }

    /// <summary>Frees this rank's workspace, once a running call has ended. It sends nothing.</summary>
    public void Dispose()
    {
        lock (_channel.Gate)
        {
            _isDisposed = true;
            _pipeline.Dispose();
        }

        GC.SuppressFinalize(this);
    }

    /// <summary>Runs, unless this rank or another has a fault.</summary>
    /// <param name="roles">What the slabs are.</param>
    /// <param name="arrays">The pinned slabs.</param>
    /// <param name="multiplier">The multiplier, or null for the plain product.</param>
    /// <param name="fault">What is wrong with this rank's arguments, or null.</param>
    private protected void Run(OperandRole[] roles, void** arrays, MultiplierCall* multiplier, Exception? fault)
    {
        lock (_channel.Gate)
        {
            _channel.CheckOpen();
            _channel.Agree(fault ?? Prepare(roles, arrays), _number);
            long before = _channel.BytesSent;
            try
            {
                _pipeline.Run(arrays, multiplier);
            }
            finally
            {
                BytesSent += _channel.BytesSent - before;
            }
        }
    }

    private Exception? Prepare(OperandRole[] roles, void** arrays)
    {
        try
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            OperandRole.CheckOverlaps(roles, arrays);
            _pipeline.Reserve(arrays);
            return null;
        }
        catch (Exception error)
        {
            return error;
        }
    }
}
