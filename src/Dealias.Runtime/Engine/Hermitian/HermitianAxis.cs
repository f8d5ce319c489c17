using System.Numerics;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>
/// Runs a <see cref="HermitianLayout"/> below centered axes. Once they are transformed, each row is Hermitian by itself. All the inputs are
/// packed before any output is unpacked, so an output may be an input.
/// </summary>
internal sealed unsafe class HermitianAxis<T> : Subconvolution<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Axis<T> _axis;
    private readonly HermitianPacking<T> _packing;
    private readonly Transposer<T> _transposer;
    private readonly Pinned<ArrayMap> _maps;
    private readonly long[] _offsets;
    private readonly long _lanesOffset;
    private readonly nuint _squares;
    private readonly int _inputs;
    private readonly int _gang;

    public HermitianAxis(HermitianLayout layout, Builder<T> builder)
    {
        _axis = new Axis<T>(layout.Axis, builder);
        _packing = new HermitianPacking<T>(layout, builder);
        (_gang, _transposer) = layout.Axis.InLanes ? (builder.Target.Lanes, new Transposer<T>(builder)) : (1, default);
        (_offsets, _lanesOffset, _inputs) = (layout.Offsets, layout.LanesOffset, layout.Half.Operands.InputCount);
        _squares = (nuint)Integers.CeilingDivide(layout.Half.Modes, _gang);
        _maps = new Pinned<ArrayMap>(_offsets.Length);
        for (int array = 0; array < _offsets.Length; array++)
        {
            _maps.Start[array] = new ArrayMap(new Extent(0, layout.PackedPackets * builder.Target.Packet));
        }
    }

    public override void Run(T** slices, nint* offsets, long spectrum, T* scratch, Worker<T> worker)
    {
        T** packed = stackalloc T*[_offsets.Length];
        T* lanes = scratch + _lanesOffset;
        for (int array = _offsets.Length - 1; array >= 0; array--)
        {
            packed[array] = scratch + _offsets[array];
            if (array < _inputs)
            {
                if (_gang > 1)
                {
                    _transposer.ToLanes(slices[array], offsets + (array * _gang), lanes, _squares);
                }

                _packing.Pack(_gang > 1 ? lanes : slices[array], packed[array], 0, _packing.PackedPackets, worker);
            }
        }

        _axis.Run(new Job<T> { Arrays = packed, Maps = _maps.Start, Scratch = scratch, Spectrum = spectrum }, worker);
        for (int array = _inputs; array < _offsets.Length; array++)
        {
            _packing.Unpack(packed[array], _gang > 1 ? lanes : slices[array], 0, _packing.ModePackets, worker);
            if (_gang > 1)
            {
                _transposer.ToRows(slices[array], offsets + (array * _gang), lanes, _squares);
            }
        }
    }
}
