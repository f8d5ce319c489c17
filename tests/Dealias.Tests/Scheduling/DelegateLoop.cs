using Dealias.Scheduling;

namespace Dealias.Tests.Scheduling;

/// <summary>A loop whose body is a delegate of (index, slot).</summary>
internal sealed class DelegateLoop(Action<int, int> body) : ParallelLoop
{
    protected override void Execute(int index, int slot) => body(index, slot);
}
