using System.Numerics;

namespace Dealias.Engine;

/// <summary>The body of a parallel loop. Solvers are shared between calls, so all that changes is in the context.</summary>
internal unsafe interface ISteps<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <param name="context">What the solver gave to <see cref="Call{T}.For"/>. It stays on the caller's stack until the loop has ended.</param>
    /// <param name="index">The step.</param>
    /// <param name="worker">The thread that runs it.</param>
    void Step(void* context, int index, Worker<T> worker);
}
