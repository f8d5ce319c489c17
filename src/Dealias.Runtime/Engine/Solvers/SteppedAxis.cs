using System.Numerics;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>
/// One group of the first axis as a sequence of parallel loops: the edges and the top passes by columns, and between them whole subtrees,
/// with all their subconvolutions. The same codelets meet the same data as on one thread, so the bits are the same.
/// </summary>
/// <remarks>
/// A subtree stays on one thread, and so in one cache, until no subtree is left to start. From then on, a thread that has finished its own
/// takes children of the others. Whoever finishes a subtree's last child merges it, so no step waits for another.
/// </remarks>
/// <example>
/// With radices 8*4*64 on two threads, both split ranges of each block, then claim the 8 subtrees. One that finds none left takes some of the
/// 4 children of the other's last. Then both merge.
/// </example>
internal sealed unsafe class SteppedAxis<T>(AxisLayout layout, Edge<T>[] edges, RemainderTree<T> tree) : ISteps<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The share of the work that is reported for the splits, and again for the merges.</summary>
    private const double EdgeShare = 0.12;

    /// <summary>A large prime makes more subtrees than the stack should count, and so many that they balance without sharing.</summary>
    private const int MostSharedSubtrees = 8192;

    private readonly DigitOrder _order = layout.Order;
    private readonly nint _workerScalars = (nint)layout.WorkerScalars;

    private enum Phase
    {
        Edges,
        Passes,
        Subtrees,
    }

    public void Run(in Job<T> job, in Frame<T> frame, Remainder group, Remainder partner, Call<T> call)
    {
        State state = new() { Job = job, Frame = frame, Group = group, Partner = partner };
        int sides = group == partner ? 1 : 2;
        double share = job.Share * sides / layout.Task.Residues.Count;
        int inputs = layout.Task.Operands.InputCount;

        // Each level that is done breadth first is a sweep through a larger cache, so the subtrees are as large as balance allows.
        int depth = 0;
        while (depth < layout.UnitLevel && Remainders(depth) < call.WantedSubtrees)
        {
            depth++;
        }

        (state.FirstArray, state.ArrayCount) = (0, inputs);
        Sweep(&state, Phase.Edges, 0, 1, share * EdgeShare, call);
        for (int level = 0; level < depth; level++)
        {
            Sweep(&state, Phase.Passes, level, sides * Remainders(level), 0, call);
        }

        (state.Phase, state.Level) = (Phase.Subtrees, depth);
        int shared = depth < layout.UnitLevel && Remainders(depth) <= MostSharedSubtrees ? Remainders(depth) : 0;
        SharedSubtree* subtrees = stackalloc SharedSubtree[shared];
        new Span<SharedSubtree>(subtrees, shared).Clear();
        state.Subtrees = shared > 0 ? subtrees : null;
        call.For(this, &state, Remainders(depth), share * (1 - (2 * EdgeShare)));
        (state.FirstArray, state.ArrayCount) = (inputs, edges.Length - inputs);
        for (int level = depth - 1; level >= 0; level--)
        {
            Sweep(&state, Phase.Passes, level, sides * Remainders(level), 0, call);
        }

        Sweep(&state, Phase.Edges, 0, 1, share * EdgeShare, call);
    }

    public void Step(void* context, int index, Worker<T> worker)
    {
        ref State state = ref *(State*)context;
        if (state.Phase == Phase.Subtrees)
        {
            Subtree(ref state, index, worker);
            return;
        }

        (index, int chunk) = Math.DivRem(index, state.Chunks);
        (int number, int array) = Math.DivRem(index, state.ArrayCount);
        array += state.FirstArray;
        T* buffer = state.Frame.Buffers[array];
        if (buffer == null)
        {
            return;
        }

        if (state.Phase == Phase.Edges)
        {
            // Both groups add to the same columns of an output, so one step does both.
            Edge<T> edge = edges[array];
            (nint start, nint count) = Call<T>.Chunk(edge.Packets, chunk, state.Chunks);
            for (int side = 0; side < (state.Group == state.Partner ? 1 : 2) && count > 0; side++)
            {
                Remainder group = side == 0 ? state.Group : state.Partner;
                edge.Run(state.Job.Arrays[array], state.Job.Maps + array, buffer + (group.Row * layout.RowScalars[array]), group.Index, start, count, worker);
            }
        }
        else
        {
            int packet = layout.Target.Packet;
            (nint start, nint count) = Call<T>.Chunk(layout.NodeRows[state.Level + 1] * layout.RowScalars[array] / packet, chunk, state.Chunks);
            (int side, number) = Math.DivRem(number, Remainders(state.Level));
            if (count > 0)
            {
                Remainder remainder = Descendant(side == 0 ? state.Group : state.Partner, state.Level, number);
                tree.PassOf(state.Level, array)!.RunColumns(buffer, remainder, start * packet, count * packet, ScratchOf(state, worker), worker);
            }
        }
    }

    private void Sweep(State* state, Phase phase, int level, int remainders, double share, Call<T> call)
    {
        // Arrays differ in whether they have a pass at level 0, so there each has a loop of its own.
        if (phase == Phase.Passes && level == 0 && state->ArrayCount > 1)
        {
            for (int array = 0; array < state->ArrayCount; array++)
            {
                State single = *state with { FirstArray = state->FirstArray + array, ArrayCount = 1 };
                Sweep(&single, phase, level, remainders, share, call);
            }
        }
        else if (phase == Phase.Edges || tree.PassOf(level, state->FirstArray) is not null)
        {
            (state->Phase, state->Level) = (phase, level);
            state->Chunks = (int)Integers.CeilingDivide(call.WantedChunks, (long)remainders * state->ArrayCount);
            call.For(this, state, remainders * state->ArrayCount * state->Chunks, share);
        }
    }

    private void Subtree(ref State state, int number, Worker<T> worker)
    {
        Interlocked.Increment(ref state.StartedSubtrees);
        Frame<T> frame = state.Frame with { Scratch = ScratchOf(state, worker) };
        (Remainder remainder, Remainder partner) = Pair(state, number);

        // A pair within one group is done by the step of its lower member.
        bool isOwn = state.Group != state.Partner || partner.Index >= remainder.Index;
        if (state.Subtrees == null)
        {
            if (isOwn)
            {
                tree.Visit(frame, state.Level, remainder, partner, worker);
            }

            return;
        }

        if (isOwn)
        {
            tree.Split(frame, state.Level, remainder, partner, worker);
            state.Subtrees[number].IsSplit = true;
            TakeChildren(state, frame, number, worker);
        }

        int count = Remainders(state.Level);
        for (int distance = 1; distance < count && Volatile.Read(ref state.StartedSubtrees) == count; distance++)
        {
            TakeChildren(state, frame, (number + distance) % count, worker);
        }
    }

    private void TakeChildren(in State state, in Frame<T> frame, int number, Worker<T> worker)
    {
        SharedSubtree* subtree = state.Subtrees + number;
        int children = layout.Radices[state.Level];
        while (subtree->IsSplit && subtree->TakenChildren < children)
        {
            int child = Interlocked.Increment(ref subtree->TakenChildren) - 1;
            if (child >= children)
            {
                return;
            }

            (Remainder remainder, Remainder partner) = Pair(state, number);
            tree.VisitChild(frame, state.Level, remainder, partner, child, worker);
            if (Interlocked.Increment(ref subtree->FinishedChildren) == children)
            {
                tree.Merge(frame, state.Level, remainder, partner, worker);
            }
        }
    }

    private (Remainder Remainder, Remainder Partner) Pair(in State state, int number)
    {
        long length = layout.NodeRows[state.Level] * layout.Width;
        long other = layout.IsPaired ? _order.Partner(number * length, layout.Task.Residues.Root(state.Group.Index) == 0) / length : number;
        return (Descendant(state.Group, state.Level, number), Descendant(state.Partner, state.Level, (nint)other));
    }

    private T* ScratchOf(in State state, Worker<T> worker) => state.Frame.Scratch + (worker.Seat * _workerScalars);

    private int Remainders(int level) => (int)(layout.Rows / layout.NodeRows[level]);

    private Remainder Descendant(Remainder group, int level, nint number) =>
        new((group.Index * Remainders(level)) + number, group.Row + (number * (nint)layout.NodeRows[level]));

    private struct State
    {
        public Job<T> Job;
        public Frame<T> Frame;
        public Remainder Group;
        public Remainder Partner;
        public Phase Phase;
        public int Level;
        public int FirstArray;
        public int ArrayCount;
        public int Chunks;
        public SharedSubtree* Subtrees;
        public int StartedSubtrees;
    }

    /// <summary>How far a subtree has got. Its children may be taken once it is split.</summary>
    private struct SharedSubtree
    {
        public volatile bool IsSplit;
        public int TakenChildren;
        public int FinishedChildren;
    }
}
