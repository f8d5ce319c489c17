using Dealias.Model;

namespace Dealias.Mpi;

/// <summary>
/// The all-to-all exchanges of a group. In each round, inputs go out to the ranks that convolve them, and outputs come back.
/// </summary>
/// <remarks>A rank's parts of a peer's rows lie together in its buffers, so they are sent from there and received there.</remarks>
internal sealed unsafe class Exchange(DistributedLayout layout, Channel channel, byte* scratch)
{
    /// <summary>What is under way in each direction, for the even rounds and for the odd ones. Its index is its tag.</summary>
    private readonly List<nint>[] _requests = [[], [], [], []];
    private readonly int _scalarBytes = layout.Axis.Target.ScalarBytes;

    public void Start(Cast cast, long round, bool isOutward)
    {
        Post(cast, round, isOutward, sends: false);
        Post(cast, round, isOutward, sends: true);
    }

    public void Finish(long round, bool isOutward) => channel.Wait(_requests[Tag(round, isOutward)]);

    private static int Tag(long round, bool isOutward) => (int)(round % 2) + (isOutward ? 0 : 2);

    private void Post(Cast cast, long round, bool isOutward, bool sends)
    {
        (int rank, int ranks, int tag) = (channel.Rank, channel.Size, Tag(round, isOutward));
        bool usesBuffers = sends == isOutward;

        // Each rank starts with another peer, so that they do not all call on one.
        for (int distance = 1; distance < ranks; distance++)
        {
            int peer = (sends ? rank + distance : rank + ranks - distance) % ranks;
            Extent rows = layout.RowsOf(round, usesBuffers ? peer : rank);
            for (int array = isOutward ? 0 : layout.Inputs; array < (isOutward ? layout.Inputs : layout.Rows.Length); array++)
            {
                long scalars = cast.Has(array) ? layout.Rows[array].PartScalars(usesBuffers ? rank : peer) : 0;
                long offset =
                    usesBuffers ? layout.Axis.BufferOffsets[array] + (rows.Start * scalars) : layout.MailboxOffset(round, array, peer);
                channel.Post(sends, scratch + (offset * _scalarBytes), rows.Length * scalars * _scalarBytes, peer, tag, _requests[tag]);
            }
        }
    }
}
