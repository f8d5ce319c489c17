using System.Numerics;

namespace Dealias.Engine;

/// <summary>The idle calls of a plan. A call that is running is not in the pool, so closing the pool frees nothing that is in use.</summary>
internal sealed class CallPool<T>(int threads, long scratchScalars)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Stack<Call<T>> _others = new();
    private Call<T>? _first;
    private volatile bool _isClosed;

    public Call<T> Rent()
    {
        if (Interlocked.Exchange(ref _first, null) is { } call)
        {
            return call;
        }

        lock (_others)
        {
            if (_others.TryPop(out call))
            {
                return call;
            }
        }

        return new Call<T>(threads, scratchScalars);
    }

    public void Return(Call<T> call)
    {
        if (Interlocked.CompareExchange(ref _first, call, null) is not null)
        {
            lock (_others)
            {
                _others.Push(call);
            }
        }

        // The call went in before the flag is read, and Close sets the flag before it empties the pool: one of the two frees it.
        if (_isClosed)
        {
            Close();
        }
    }

    /// <summary>Frees the idle calls now, and the running ones as they end.</summary>
    public void Close()
    {
        _isClosed = true;
        Interlocked.Exchange(ref _first, null)?.Dispose();
        lock (_others)
        {
            while (_others.TryPop(out Call<T>? call))
            {
                call.Dispose();
            }
        }
    }
}
