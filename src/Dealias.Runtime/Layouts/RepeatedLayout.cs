namespace Dealias.Layouts;

/// <summary>How the pieces of a <see cref="RepeatedLayout"/> use threads and memory. The planner decides it.</summary>
/// <param name="Threads">The most threads.</param>
/// <param name="SharesEachPiece">Whether the pieces run one after another, each on all the threads. Otherwise each thread takes whole pieces.</param>
/// <param name="IsFrugal">Whether to keep no spectrum between pieces.</param>
internal readonly record struct Sharing(int Threads, bool SharesEachPiece, bool IsFrugal);

/// <summary>One layout, run on many pieces of the arrays. Pieces that have the same kernel follow each other, and share its spectrum.</summary>
/// <example>
/// 3 signals each meet 40 kernels, whose spectra take 16 KiB. That is 120 pieces, and a wave holds 256/16 = 16 spectra: transform kernels
/// 0 to 15, run pieces 0 to 47, transform kernels 16 to 31, and so on.
/// </example>
internal abstract class RepeatedLayout : PiecewiseLayout
{
    /// <summary>Small spectra are made this many bytes at a time, so that threads seldom meet.</summary>
    private const int WaveBytes = 256 * 1024;

    protected RepeatedLayout(Layout inner, long repeats, long kernels, long turns, Sharing sharing)
    {
        (Inner, Pieces, Kernels, Turns, SharesEachPiece) = (inner, repeats * turns, kernels, turns, sharing.SharesEachPiece);
        SpectrumStride = Aligned(inner.SpectrumScalars);
        if (Pieces > kernels && SpectrumStride > 0 && !sharing.IsFrugal)
        {
            long small = WaveBytes / (SpectrumStride * inner.Target.ScalarBytes);
            Wave = SharesEachPiece ? 1 : Math.Min(kernels, Math.Max(sharing.Threads, small));
        }
    }

    public Layout Inner { get; }

    public sealed override long Pieces { get; }

    /// <summary>The number of different kernels.</summary>
    public long Kernels { get; }

    /// <summary>The pieces that each repeat is cut into: 1, or as many as the inner layout has.</summary>
    public long Turns { get; }

    /// <inheritdoc cref="Sharing.SharesEachPiece"/>
    public bool SharesEachPiece { get; }

    /// <summary>The distance between the spectra of two kernels.</summary>
    public long SpectrumStride { get; }

    /// <summary>The number of spectra that the scratch holds at a time. At 0, each piece transforms its own kernel.</summary>
    public long Wave { get; }

    public sealed override long OwnScalars => checked(Wave * SpectrumStride);

    public sealed override long SharedScalars => checked(OwnScalars + (SharesEachPiece ? Inner.SharedScalars : 0));

    public sealed override long WorkerScalars => SharesEachPiece ? Inner.WorkerScalars : Aligned(Inner.SerialScalars);

    public sealed override long SpectrumScalars => checked(Kernels * SpectrumStride);

    public sealed override Layout[] Children => [Inner];

    public sealed override Storage Storage => Inner.Storage;
}
