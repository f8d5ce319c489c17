using System.Numerics;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>Runs a <see cref="RealFoldLayout"/>: one step of a real FFT.</summary>
internal sealed unsafe class RealFold<T> : CopyingSolver<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Edge<T>[] _edges;

    public RealFold(RealFoldLayout layout, Builder<T> builder)
        : base(layout, layout.Offsets, builder) =>
        _edges = Array.ConvertAll(layout.Edges, edge => new Edge<T>(edge, null, builder));

    protected override long Length(int array) => _edges[array].Packets;

    protected override void Transfer(int array, T* data, ArrayMap* map, T* dense, nint start, nint count, Worker<T> worker) =>
        _edges[array].Run(data, map, dense, 0, start, count, worker);
}
