using Dealias.Engine;

namespace Dealias.Tests.Safety;

/// <summary>Counts this thread's buffers and tables until it is disposed, and can refuse one of them.</summary>
internal sealed class CountingAllocator : Allocator, IDisposable
{
    private readonly List<WeakReference> _tables = [];
    private int _liveBuffers;

    public CountingAllocator() => Current = this;

    /// <summary>How many buffers and tables have been asked for.</summary>
    public int Requests { get; private set; }

    /// <summary>The request that fails, counted from 1.</summary>
    public int Refused { get; init; }

    public int LiveBuffers => Volatile.Read(ref _liveBuffers);

    public int LiveTables => _tables.Count(table => table.IsAlive);

    public override nint Allocate(long bytes)
    {
        nint start = base.Allocate(Counted(bytes));
        Interlocked.Increment(ref _liveBuffers);
        return start;
    }

    public override void Free(nint start, long bytes)
    {
        base.Free(start, bytes);
        Interlocked.Decrement(ref _liveBuffers);
    }

    public override (nint Start, object Owner) AllocateTable(long bytes)
    {
        (nint Start, object Owner) table = base.AllocateTable(Counted(bytes));
        _tables.Add(new WeakReference(table.Owner));
        return table;
    }

    public void Dispose() => Current = Default;

    /// <summary>The refused request is made for more than any machine has, so that it fails as a real one would.</summary>
    private long Counted(long bytes) => ++Requests == Refused ? 1L << 60 : bytes;
}
