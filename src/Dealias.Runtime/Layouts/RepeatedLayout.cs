using Dealias.Planning;

namespace Dealias.Layouts;

/// <summary>
/// One layout, run on many pieces of the arrays. Pieces that have the same kernel follow each other, and share its spectrum.
/// </summary>
internal abstract class RepeatedLayout : PiecewiseLayout
{
    /// <summary>A piece of more cycles than this is too long to wait for, when a call is cancelled or its other threads are idle.</summary>
    private const double LongPieceCycles = 2e7;

    /// <summary>Small spectra are made this many bytes at a time, so that threads seldom meet.</summary>
    private const int WaveBytes = 256 * 1024;

    private readonly double _pieceOverhead;

    /// <param name="inner">The layout that is repeated.</param>
    /// <param name="repeats">The number of times.</param>
    /// <param name="kernels">The number of different kernels among them.</param>
    /// <param name="bands">The pieces that each repeat is cut into: 1, or as many as the inner layout has.</param>
    /// <param name="maxThreads">The most threads.</param>
    /// <param name="batch">The batch, if the repeats are its items.</param>
    /// <param name="pieceOverhead">The cycles of a piece that its layout does not know of.</param>
    protected RepeatedLayout(Layout inner, long repeats, long kernels, long bands, int maxThreads, Batch? batch, double pieceOverhead)
    {
        (Inner, Pieces, Kernels, Bands, _pieceOverhead) = (inner, repeats * bands, kernels, bands, pieceOverhead);
        PieceCost = CostModel.Of(inner) / bands;
        bool isFrugal = batch?.IsFrugal == true;
        bool fillsThreads = PieceCost >= maxThreads * Blueprint.CyclesPerThread;
        SharesEachPiece = bands == 1
            && (isFrugal || PieceCost > LongPieceCycles || (fillsThreads && (Pieces < 4 * maxThreads || batch?.IsInterleaved == true)));
        SpectrumStride = Aligned(inner.SpectrumScalars);
        if (Pieces > kernels && SpectrumStride > 0 && !isFrugal)
        {
            long small = WaveBytes / (SpectrumStride * inner.Storage.Operands.Target.ScalarBytes);
            Wave = SharesEachPiece ? 1 : Math.Min(kernels, Math.Max(maxThreads, small));
        }
    }

    public Layout Inner { get; }

    public sealed override long Pieces { get; }

    public long Kernels { get; }

    public long Bands { get; }

    public double PieceCost { get; }

    /// <summary>Whether the pieces run one after another, each on all the threads. Otherwise each thread takes whole pieces.</summary>
    public bool SharesEachPiece { get; }

    /// <summary>The distance between the spectra of two kernels.</summary>
    public long SpectrumStride { get; }

    /// <summary>The number of spectra that the scratch holds at a time. At 0, each piece transforms its own kernel.</summary>
    public long Wave { get; }

    public sealed override long OwnScalars => checked(Wave * SpectrumStride);

    public sealed override long SharedScalars => checked(OwnScalars + (SharesEachPiece ? Inner.SharedScalars : 0));

    public sealed override long WorkerScalars => SharesEachPiece ? Inner.WorkerScalars : Aligned(Inner.SerialScalars);

    public sealed override long SpectrumScalars => checked(Kernels * SpectrumStride);

    public sealed override double Cost => Wave == 0
        ? Pieces * (PieceCost + _pieceOverhead)
        : PreparedCost + (Kernels * ((Bands * PieceCost) - CostModel.Prepared(Inner)));

    /// <summary>The cost once the kernels' spectra are stored.</summary>
    public double PreparedCost => Pieces * ((CostModel.Prepared(Inner) / Bands) + _pieceOverhead);

    public sealed override Layout[] Children => [Inner];

    public sealed override Storage Storage => Inner.Storage;
}
