namespace Dealias.Engine;

/// <summary>
/// Counts the calls that are using something, without a lock, so that it is freed once: when it is closed and the last has left.
/// </summary>
/// <param name="resource">What to free.</param>
internal sealed class UseCount(IDisposable resource)
{
    private const int Closed = 1 << 30;

    private int _state;
    private int _isFreed;

    /// <summary>Begins a call, which must then <see cref="Leave"/>.</summary>
    /// <param name="owner">The public object, for the exception.</param>
    /// <returns>The number of calls that are running, with this one.</returns>
    /// <exception cref="ObjectDisposedException">It has been closed.</exception>
    public int Enter(object owner)
    {
        int state = Interlocked.Increment(ref _state);
        if (state >= Closed)
        {
            Leave();
        }

        ObjectDisposedException.ThrowIf(state >= Closed, owner);
        return state;
    }

    public void Leave() => FreeIf(Interlocked.Decrement(ref _state) == Closed);

    public void Close() => FreeIf(Interlocked.Or(ref _state, Closed) == 0);

    private void FreeIf(bool isUnused)
    {
        if (isUnused && Interlocked.Exchange(ref _isFreed, 1) == 0)
        {
            resource.Dispose();
        }
    }
}
