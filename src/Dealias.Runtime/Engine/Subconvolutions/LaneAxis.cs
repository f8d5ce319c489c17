using System.Numerics;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>Runs a <see cref="LaneLayout"/>: transposes W rows into the lanes, convolves them all as one, and transposes back.</summary>
internal sealed unsafe class LaneAxis<T> : Subconvolution<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Axis<T> _axis;
    private readonly Transposer<T> _transposer;
    private readonly Pinned<ArrayMap> _maps;
    private readonly Place[] _places;
    private readonly int _inputs;
    private readonly int _lanes;

    public LaneAxis(LaneLayout layout, Builder<T> builder)
    {
        _axis = new Axis<T>(layout.Axis, builder);
        (_inputs, _lanes) = (layout.Axis.Task.Operands.InputCount, builder.Target.Lanes);
        _transposer = new Transposer<T>(builder);
        _maps = new Pinned<ArrayMap>(layout.Covers.Length);
        _places = new Place[layout.Covers.Length];
        int packet = builder.Target.Packet;
        for (int array = 0; array < _places.Length; array++)
        {
            (Extent cover, Extent columns) = (layout.Covers[array], layout.Axis.Edges[array].Rows);
            long squares = Integers.CeilingDivide(columns.Length, _lanes);
            long before = columns.Start - cover.Start;
            _maps.Start[array] = new ArrayMap(cover.Times(packet));
            _places[array] = new Place(
                (nint)layout.Offsets[array], (nint)before * packet, (nuint)squares, (nint)(before + (squares * _lanes)) * packet, (nint)cover.Length * packet);
        }
    }

    public override void Run(T** slices, nint* offsets, long spectrum, T* scratch, Worker<T> worker)
    {
        T** arrays = stackalloc T*[_places.Length];
        for (int array = _places.Length - 1; array >= 0; array--)
        {
            ref readonly Place place = ref _places[array];
            T* start = scratch + place.Offset;
            arrays[array] = slices[array] == null ? null : start;
            if (array < _inputs && arrays[array] != null)
            {
                Scalars.Clear(start, place.DataStart);
                _transposer.ToLanes(slices[array], offsets + (array * _lanes), start + place.DataStart, place.Squares);
                Scalars.Clear(start + place.DataEnd, place.End - place.DataEnd);
            }
        }

        _axis.Run(new Job<T> { Arrays = arrays, Maps = _maps.Start, Scratch = scratch, Spectrum = spectrum }, worker);
        for (int array = _inputs; array < _places.Length; array++)
        {
            if (arrays[array] != null)
            {
                // The last square may reach past what the merge wrote, and the first axis would take what lies there for a result.
                ref readonly Place place = ref _places[array];
                Scalars.Clear(arrays[array] + place.End, place.DataEnd - place.End);
                _transposer.ToRows(slices[array], offsets + (array * _lanes), arrays[array] + place.DataStart, place.Squares);
            }
        }
    }

    /// <summary>An array's transposed rows: where they are in the scratch, and from there, where the data lies between the zeros.</summary>
    private readonly record struct Place(nint Offset, nint DataStart, nuint Squares, nint DataEnd, nint End);
}
