using System.Numerics;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>Runs a <see cref="HermitianLayout"/> in one dimension, where it packs straight from the caller's arrays.</summary>
internal sealed unsafe class HermitianLine<T>(HermitianLayout layout, Builder<T> builder)
    : CopyingSolver<T>(layout, layout.Offsets, builder)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly HermitianPacking<T> _packing = new(layout, builder);
    private readonly int _inputs = layout.Half.Operands.InputCount;
    private readonly int _packet = builder.Target.Packet;

    protected override long Length(int array) => array < _inputs ? _packing.PackedPackets : _packing.ModePackets;

    protected override void Transfer(int array, T* data, ArrayMap* map, T* dense, nint start, nint count, Worker<T> worker)
    {
        if (array < _inputs)
        {
            _packing.Pack(data, dense, start, start + count, worker);
        }
        else
        {
            // This normalises, and so does what a merge's witness would.
            _packing.Unpack(dense, data, start, start + count, worker);
            Extent written = new Extent(start, start + count).Times(_packet).Within(map->Live);
            if (Samples<T>.FirstNonFinite(data + written.Start, written.Length) < written.Length)
            {
                worker.Call.IsSpoiled = true;
            }
        }
    }
}
