namespace Dealias.Scheduling;

/// <summary>Lets one thread sleep, at no cost in processor time, until another wakes it.</summary>
/// <remarks>
/// The sleeper calls <see cref="Announce"/>, looks once more for a reason to stay awake, and calls <see cref="TryWake"/> on itself
/// if it finds one. Then it calls <see cref="Sleep"/>. A waker stores the reason, passes a full fence, and calls <see cref="TryWake"/>.
/// Each side stores before it loads, so at least one sees the other, and no wake-up is lost.
/// </remarks>
internal sealed class Sleeper
{
    private readonly object _gate = new();
    private int _asleep;

    /// <summary>Whether the thread has announced its sleep, and has not been woken since.</summary>
    public bool IsAsleep => Volatile.Read(ref _asleep) != 0;

    public void Announce()
    {
        Volatile.Write(ref _asleep, 1);

        // Store-load: the last look for a reason to stay awake must not move above the announcement.
        Interlocked.MemoryBarrier();
    }

    /// <summary>Blocks until the announced sleep has been ended, which may have happened already.</summary>
    public void Sleep() => Meet(asWaker: false);

    /// <summary>Ends an announced sleep. Of all the threads that try, exactly one gets true.</summary>
    public bool TryWake()
    {
        if (!IsAsleep || Interlocked.Exchange(ref _asleep, 0) == 0)
        {
            return false;
        }

        Meet(asWaker: true);
        return true;
    }

    // The lock keeps the pulse from falling between the sleeper's test and its wait.
    // Thread.Interrupt must not throw a caller out of a run whose guests still use its buffers, so it is put off to a later wait.
    private void Meet(bool asWaker)
    {
        bool interrupted = false;
        while (true)
        {
            try
            {
                lock (_gate)
                {
                    if (asWaker)
                    {
                        Monitor.Pulse(_gate);
                    }

                    while (!asWaker && IsAsleep)
                    {
                        Monitor.Wait(_gate);
                    }
                }

                break;
            }
            catch (ThreadInterruptedException)
            {
                interrupted = true;
            }
        }

        if (interrupted)
        {
            Thread.CurrentThread.Interrupt();
        }
    }
}
