using Dealias.Codelets;
using Dealias.Model;

namespace Dealias.Layouts;

/// <summary>Residue 0 of real data, which is real again: the arrays wrapped around to a shorter first axis, and a cyclic convolution of those.</summary>
internal sealed class RealFoldLayout : Layout
{
    private readonly long _bufferScalars;

    /// <param name="operands">The arrays before they are wrapped.</param>
    /// <param name="width">The positions in a row.</param>
    /// <param name="cyclic">The convolution of the wrapped arrays.</param>
    public RealFoldLayout(Operands operands, int width, Layout cyclic)
    {
        Storage = new Storage(operands, CodeletForm.Real);
        Cyclic = cyclic;
        Edges = new EdgeLayout[operands.Count];
        Offsets = new long[operands.Count];
        long rows = cyclic.Storage.Operands.Extents[0][0].Length / width;
        for (int array = 0; array < operands.Count; array++)
        {
            CodeletKind kind = array < operands.InputCount ? CodeletKind.RealFold : CodeletKind.RealUnfold;
            Extent live = operands.Extents[array][0].InRunsOf(width);
            Edges[array] = new EdgeLayout(operands.Target, kind, CodeletForm.Real, live, rows, operands.Slice(array, 0), radix: 1, CodeletVariant.Untwiddled);
            Offsets[array] = _bufferScalars;
            _bufferScalars += cyclic.Storage.Scalars(array).Length + AxisLayout.Gap(operands.Target);
        }
    }

    public Layout Cyclic { get; }

    public EdgeLayout[] Edges { get; }

    public long[] Offsets { get; }

    public override long SharedScalars => _bufferScalars + Cyclic.SharedScalars;

    public override long WorkerScalars => Cyclic.WorkerScalars;

    public override long SpectrumScalars => Cyclic.SpectrumScalars;

    public override Layout[] Children => [Cyclic];

    public override Storage Storage { get; }
}
