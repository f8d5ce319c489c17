using Dealias.Engine;
using Dealias.Model;
using Dealias.Requests;

namespace Dealias;

/// <summary>The plans of the one-call API. When their workspaces pass a bound, those used longest ago are dropped.</summary>
internal sealed class PlanCache(long capacityBytes)
{
    /// <summary>What is counted for a plan's own objects, so that many tiny plans are bounded too.</summary>
    private const long PlanBytes = 64 * 1024;

    private readonly Dictionary<Key, LinkedListNode<Entry>> _entries = [];
    private readonly LinkedList<Entry> _byAge = new();

    /// <summary>The entry that was used last. Using it again changes nothing, and so needs no lock.</summary>
    private volatile Entry? _newest;

    public static PlanCache Shared { get; } = new(256L << 20);

    /// <summary>The bytes that the plans in the cache are counted as.</summary>
    public long Bytes { get; private set; }

    public ConvolutionPlan<T> Get<T>(ReadOnlySpan<int> signal, ReadOnlySpan<int> kernel, ConvolutionOptions options)
        where T : unmanaged =>
        _newest is { Plan: ConvolutionPlan<T> plan } newest && signal.SequenceEqual(plan.Request.SignalShape)
            && kernel.SequenceEqual(plan.Request.KernelShape) && options == newest.Key.Options
            ? plan
            : Find<T>([.. signal], [.. kernel], options);

    /// <summary>A general plan of one axis and degree 2.</summary>
    public GeneralConvolutionPlan<double> General(int length, int inputs, int outputs, ConvolutionOptions options) => Find(
        [length],
        [inputs, outputs],
        options,
        () => new GeneralConvolutionPlan<double>([length], inputs, outputs, degree: 2, options),
        plan => plan.Pipeline);

    private ConvolutionPlan<T> Find<T>(int[] signal, int[] kernel, ConvolutionOptions options)
        where T : unmanaged => Find(
        signal,
        kernel,
        options,
        () => new ConvolutionPlan<T>(Runner.Of(PairRequest.Of(Element.Of<T>(), signal, nameof(signal), kernel, nameof(kernel), options))),
        plan => plan.Pipeline);

    private TPlan Find<TPlan>(int[] first, int[] second, ConvolutionOptions options, Func<TPlan> make, Func<TPlan, Pipeline> pipelineOf)
        where TPlan : class
    {
        Key key = new(typeof(TPlan), new ValueList<int>(first), new ValueList<int>(second), options);
        lock (_entries)
        {
            if (_entries.TryGetValue(key, out LinkedListNode<Entry>? node))
            {
                _byAge.Remove(node);
                _byAge.AddLast(node);
                _newest = node.Value;
                return (TPlan)node.Value.Plan;
            }
        }

        TPlan plan = make();
        Add(new Entry(key, plan, pipelineOf(plan), pipelineOf(plan).Blueprint.WorkspaceBytes + PlanBytes));
        return plan;
    }

    // A plan that is dropped may still be in use, so it is closed and not disposed: it works on, but keeps no workspace between calls.
    private void Add(Entry entry)
    {
        lock (_entries)
        {
            if (entry.Bytes > capacityBytes || _entries.ContainsKey(entry.Key))
            {
                entry.Pipeline.Close();
                return;
            }

            _entries[entry.Key] = _byAge.AddLast(_newest = entry);
            for (Bytes += entry.Bytes; Bytes > capacityBytes; _byAge.RemoveFirst())
            {
                Entry oldest = _byAge.First!.Value;
                _entries.Remove(oldest.Key);
                oldest.Pipeline.Close();
                Bytes -= oldest.Bytes;
            }
        }
    }

    private sealed record Key(Type Plan, ValueList<int> First, ValueList<int> Second, ConvolutionOptions Options);

    private sealed record Entry(Key Key, object Plan, Pipeline Pipeline, long Bytes);
}
