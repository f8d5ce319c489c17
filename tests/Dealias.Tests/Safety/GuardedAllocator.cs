using System.Buffers;
using System.Runtime.InteropServices;
using Dealias.Engine;

namespace Dealias.Tests.Safety;

/// <summary>Sets each buffer, table and array against a guard page, at random the one before it or the one after.</summary>
internal sealed unsafe class GuardedAllocator(Random random) : Allocator
{
    private readonly Dictionary<nint, (GuardedRegion Region, long Bytes)> _blocks = [];
    private readonly bool _guardsTables = random.Next(8) > 0;
    private int _buffers;
    private int _overruns;

    /// <summary>The size of all the tables so far.</summary>
    public long TableBytes { get; private set; }

    /// <summary>Runs something whose plans take their memory from a new such allocator, and dispose of it.</summary>
    public static void Run(Random random, Action<GuardedAllocator> action)
    {
        GuardedAllocator allocator = new(random);
        Current = allocator;
        try
        {
            action(allocator);
            Assert.True(allocator._buffers == 0, $"{allocator._buffers} buffers were not freed.");
        }
        finally
        {
            Current = Default;
            Array.ForEach([.. allocator._blocks.Keys], start => allocator.Free(start, 0));
        }

        Assert.True(allocator._overruns == 0, $"Memory beside {allocator._overruns} blocks was written.");
    }

    public override nint Allocate(long bytes)
    {
        _buffers++;
        return Place(bytes, gapBefore: 0, gapAfter: (int)(-bytes & (NativeBuffer.Alignment - 1)));
    }

    public override void Free(nint start, long bytes)
    {
        lock (_blocks)
        {
            if (_blocks.Remove(start, out (GuardedRegion Region, long Bytes) block))
            {
                _buffers--;
                _overruns += block.Region.Return(start, block.Bytes) ? 0 : 1;
            }
        }
    }

    /// <summary>A table is aligned only for speed, so it can touch the page after it. Some runs leave tables to the collector.</summary>
    public override (nint Start, object Owner) AllocateTable(long bytes)
    {
        TableBytes += bytes;
        if (!_guardsTables)
        {
            return base.AllocateTable(bytes);
        }

        // Codelets take references, and making one probes its first byte, even that of an empty table.
        bytes = Math.Max(bytes, sizeof(long));
        nint start = Place(bytes, 0, 0);
        NativeMemory.Clear((void*)start, (nuint)bytes);
        return (start, this);
    }

    /// <summary>
    /// A copy of some values that touches a guard page, or is any number of bytes off a cache line and as near as that allows.
    /// </summary>
    public Memory<T> Copy<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        int gap = random.Next(4) switch { 0 => random.Next(NativeBuffer.Alignment), 1 => random.Next(sizeof(T)), _ => 0 };
        Memory<T> copy = new Block<T>((T*)Place((long)values.Length * sizeof(T), gap, gap), values.Length).Memory;
        values.CopyTo(copy.Span);
        return copy;
    }

    private nint Place(long bytes, int gapBefore, int gapAfter)
    {
        var region = GuardedRegion.Rent(bytes + Math.Max(gapBefore, gapAfter) + 1);
        nint start = random.Next(3) == 0 ? region.Start + gapBefore : region.Start + region.Bytes - gapAfter - (nint)bytes;
        lock (_blocks)
        {
            _blocks.Add(start, (region, bytes));
        }

        return start;
    }

    private sealed class Block<T>(T* start, int length) : MemoryManager<T>
        where T : unmanaged
    {
        public override Span<T> GetSpan() => new(start, length);

        public override MemoryHandle Pin(int elementIndex = 0) => new(start + elementIndex);

        public override void Unpin()
        {
        }

        protected override void Dispose(bool disposing)
        {
        }
    }
}
