using Dealias.Scheduling;

namespace Dealias.Tests.Scheduling;

/// <summary>A loop whose body is a delegate of (index, seat).</summary>
internal sealed class DelegateLoop(Action<int, int> body) : ParallelLoop
{
    protected internal override void Execute(int index, int seat) => body(index, seat);
}
