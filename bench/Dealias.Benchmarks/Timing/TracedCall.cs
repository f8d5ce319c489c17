using System.Diagnostics;
using Dealias.Engine;
using Dealias.Planning;

namespace Dealias.Benchmarks.Timing;

/// <summary>A call that times each of its steps. A step that is preempted looks long, so it runs the steps of many threads on one.</summary>
internal sealed class TracedCall(Blueprint blueprint) : Call<double>(blueprint.Threads, blueprint.ScratchScalars)
{
    private LoopTrace _trace = new();
    private long[] _ticks = [];

    /// <summary>Traces some calls of a plan that has several threads, and has not been called yet.</summary>
    public static LoopTrace[] Traces(ConvolutionPlan<double> plan, Action call, int count)
    {
        TracedCall traced = new(plan.Pipeline.Blueprint);
        ((Pipeline<double>)plan.Pipeline).Calls.Return(traced);
        return [.. Enumerable.Range(0, count).Select(_ =>
        {
            traced._trace = new LoopTrace();
            call();
            return traced._trace;
        })];
    }

    public override void Run(int count, int threads)
    {
        _ticks = _trace.AddRun(count);
        base.Run(count, threads: 1);
    }

    protected internal override void Execute(int index, int seat)
    {
        long start = Stopwatch.GetTimestamp();
        base.Execute(index, seat);
        _ticks[index] = Stopwatch.GetTimestamp() - start;
    }
}
