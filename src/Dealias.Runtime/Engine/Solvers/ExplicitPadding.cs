using System.Numerics;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>Runs an <see cref="ExplicitLayout"/>: the paper's baselines.</summary>
internal sealed unsafe class ExplicitPadding<T>(ExplicitLayout layout, Builder<T> builder) : CopyingSolver<T>(layout, layout.Offsets, builder)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int _lanes = builder.Target.Lanes;
    private readonly long _scalars = layout.Storage.Scalars(0).Length;
    private readonly int _inputs = layout.Storage.Operands.InputCount;

    // Parts are pairs of scalars, so that none cuts a complex number.
    protected override long Length(int array) => Integers.CeilingDivide(_scalars, 2 * _lanes);

    protected override void Transfer(int array, T* data, ArrayMap* map, T* dense, nint start, nint count, Worker<T> worker)
    {
        long first = start * 2 * _lanes;
        long scalars = Math.Min(count * 2 * _lanes, _scalars - first);
        if (array < _inputs)
        {
            Staging<T>.Gather(data, *map, first, scalars, dense + first);
        }
        else
        {
            Staging<T>.Scatter(data, *map, first, scalars, dense + first);
        }
    }
}
