using Dealias.Model;

namespace Dealias.Mpi;

/// <summary>Deals an array to the ranks in another way: to gather, scatter, transpose or mirror it.</summary>
/// <remarks>A rank trades with one pair of peers at a time, through two small buffers, so it needs no memory that grows with the array.</remarks>
internal sealed unsafe class Shuffle(Channel channel)
{
    private const int BufferBytes = 1 << 19;

    /// <summary>It follows the tags of an <see cref="Exchange"/>.</summary>
    private const int Tag = 4;

    private readonly byte[] _buffers = new byte[2 * BufferBytes];
    private readonly List<nint> _requests = [];

    /// <param name="source">This rank's part as it is.</param>
    /// <param name="held">The part that each rank holds.</param>
    /// <param name="target">This rank's part as it is to be. It must not overlap the source.</param>
    /// <param name="wanted">The part that each rank wants.</param>
    /// <param name="cellElements">The elements for one index of axes 0 and 1.</param>
    public void Run<T>(ReadOnlySpan<T> source, Func<int, Patch> held, Span<T> target, Func<int, Patch> wanted, long cellElements)
        where T : unmanaged
    {
        (int rank, int ranks, long cellBytes) = (channel.Rank, channel.Size, cellElements * sizeof(T));
        fixed (void* from = source, to = target, buffers = _buffers)
        {
            for (int distance = 0; distance < ranks; distance++)
            {
                (int next, int previous) = ((rank + distance) % ranks, (rank + ranks - distance) % ranks);
                Parcel sent = new((byte*)from, held(rank), wanted(next), cellBytes), received = new((byte*)to, wanted(rank), held(previous), cellBytes);
                byte* outbox = (byte*)buffers, inbox = distance == 0 ? outbox : outbox + BufferBytes;
                for (long done = 0; done < Math.Max(sent.Bytes, received.Bytes); done += BufferBytes)
                {
                    long packed = sent.Copy(done, outbox, packs: true);
                    if (distance > 0)
                    {
                        channel.Post(sends: false, inbox, Math.Min(BufferBytes, received.Bytes - done), previous, Tag, _requests);
                        channel.Post(sends: true, outbox, packed, next, Tag, _requests);
                        channel.Wait(_requests);
                    }

                    received.Copy(done, inbox, packs: false);
                }
            }
        }
    }

    /// <summary>What a rank's patch has in common with a peer's, as one run of bytes.</summary>
    private readonly struct Parcel
    {
        private readonly byte* _start;
        private readonly long _rowBytes;
        private readonly long _stride;

        public Parcel(byte* array, Patch own, Patch peers, long cellBytes)
        {
            (Extent rows, Extent columns) = (own.Rows.Within(peers.Rows), own.Columns.Within(peers.Columns));
            (_rowBytes, _stride) = (Math.Max(columns.Length, 0) * cellBytes, own.Columns.Length * cellBytes);
            _start = array + ((rows.Start - own.Rows.Start) * _stride) + ((columns.Start - own.Columns.Start) * cellBytes);
            Bytes = Math.Max(rows.Length, 0) * _rowBytes;
        }

        public long Bytes { get; }

        /// <summary>Fills or empties a buffer, and returns how many bytes that was.</summary>
        public long Copy(long first, byte* buffer, bool packs)
        {
            long done = 0;
            for (long count = Math.Min(BufferBytes, Bytes - first), run; done < count; done += run)
            {
                (long row, long offset) = Math.DivRem(first + done, _rowBytes);
                byte* place = _start + (row * _stride) + offset;
                run = Math.Min(_rowBytes - offset, count - done);
                Buffer.MemoryCopy(packs ? place : buffer + done, packs ? buffer + done : place, run, run);
            }

            return done;
        }
    }
}

/// <summary>A dense part of an array: some indices of axes 0 and 1, with the whole of any other.</summary>
internal readonly record struct Patch(Extent Rows, Extent Columns)
{
    /// <summary>The patch whose index j of axis 1 is this one's <paramref name="sum"/> − j.</summary>
    public Patch Mirrored(long sum) => this with { Columns = new Extent(sum + 1 - Columns.End, sum + 1 - Columns.Start) };
}
