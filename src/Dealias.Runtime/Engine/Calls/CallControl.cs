using Dealias.Scheduling;

namespace Dealias.Engine;

/// <summary>How a call is watched. The default watches nothing.</summary>
internal readonly record struct CallControl(CancellationToken Cancellation, IProgress<double>? Progress, LoopTrace? Trace = null)
{
    public bool IsWatched => Cancellation.CanBeCanceled || Progress is not null || Trace is not null;
}
