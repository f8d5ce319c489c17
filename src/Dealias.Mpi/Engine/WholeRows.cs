using System.Numerics;
using Dealias.Engine;
using Dealias.Model;

namespace Dealias.Mpi;

/// <summary>
/// Convolves this rank's rows of a round. Each step joins the parts of a gang of rows, runs the ordinary subconvolution on them, and cuts
/// the results up again. The rank's own part comes straight from its buffers, and goes straight back.
/// </summary>
internal sealed unsafe class WholeRows<T>(DistributedLayout layout, Builder<T> builder, Call<T> call, T* scratch) : ISteps<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Subconvolution<T> _inner = builder.Subconvolution(layout.Axis.Inner!);
    private readonly int _gang = layout.Axis.Gang;
    private readonly int _lanes = builder.Target.Lanes;

    public void Convolve(Cast cast, nint group, long round)
    {
        (Cast, long, long) context = (cast, group, round);
        call.For(this, &context, (int)Integers.CeilingDivide(layout.RowsOf(round, layout.Place.Rank).Length, _gang), 0);
    }

    public void Step(void* context, int index, Worker<T> worker)
    {
        (Cast cast, long group, long round) = *((Cast, long, long)*)context;
        Extent rows = layout.RowsOf(round, layout.Place.Rank);
        long first = (long)index * _gang;
        int filled = (int)Math.Min(_gang, rows.Length - first);
        T* own = scratch + layout.WorkerOffset(worker.Seat);
        T** slices = stackalloc T*[layout.Rows.Length];
        nint* offsets = stackalloc nint[layout.Rows.Length * _gang];
        for (int array = 0; array < layout.Rows.Length; array++)
        {
            slices[array] = cast.Has(array) ? own + layout.WholeRowOffsets[array] : null;
            Subconvolution<T>.Space(offsets + (array * _gang), _gang, filled, layout.WholeRowStride(array));
        }

        Move(0, layout.Inputs);
        _inner.Run(slices, offsets, layout.SpectrumOffset(group, round, index), own + layout.InnerOffset, worker);
        Move(layout.Inputs, layout.Rows.Length);

        void Move(int firstArray, int endArray)
        {
            for (int array = firstArray; array < endArray; array++)
            {
                for (int lane = 0; lane < filled && cast.Has(array); lane++)
                {
                    MoveRow(array, round, rows.Start, first + lane, slices[array] + offsets[(array * _gang) + lane]);
                }
            }
        }
    }

    /// <summary>Joins the parts of an input's row, or cuts an output's row into them.</summary>
    private void MoveRow(int array, long round, long firstRow, long number, T* whole)
    {
        (RowLayout row, bool joins) = (layout.Rows[array], array < layout.Inputs);
        if (joins && !row.IsAligned)
        {
            Scalars.Clear(whole, row.Scalars);
        }

        for (int peer = 0; peer < row.Parts.Length; peer++)
        {
            (long scalars, Extent values) = (row.PartScalars(peer), row.Parts[peer]);
            long offset = peer == layout.Place.Rank
                ? layout.Axis.BufferOffsets[array] + (firstRow * scalars)
                : layout.MailboxOffset(round, array, peer);
            T* part = scratch + offset + (number * scalars);
            if (row.IsAligned)
            {
                Scalars.Copy(joins ? part : whole + (2 * values.Start), joins ? whole + (2 * values.Start) : part, scalars);
            }
            else if (joins)
            {
                Shift(part, 0, whole, values.Start, values.Length);
            }
            else
            {
                // The spare lanes are sent and merged too, so they must hold something harmless.
                long full = values.Length / _lanes * 2 * _lanes;
                Scalars.Clear(part + full, scalars - full);
                Shift(whole, values.Start, part, 0, values.Length);
            }
        }
    }

    /// <summary>Copies complex values between rows of packets, in which they have different lanes.</summary>
    private void Shift(T* source, long from, T* target, long to, long count)
    {
        for (long end = from + count, mask = _lanes - 1; from < end; from++, to++)
        {
            (long read, long written) = ((2 * from) - (from & mask), (2 * to) - (to & mask));
            target[written] = source[read];
            target[written + _lanes] = source[read + _lanes];
        }
    }
}
