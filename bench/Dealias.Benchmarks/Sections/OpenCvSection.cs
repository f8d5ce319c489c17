using System.Numerics;
using Dealias.Benchmarks.Peers;
using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;

namespace Dealias.Benchmarks.Sections;

internal sealed class OpenCvSection : Section
{
    public override string Name => "opencv";

    public override string Description => OpenCvPeer.IsAvailable
        ? "Times faster than OpenCV on one thread: a prepared filter in mode Same, with mirrored edges."
        : "Build with -p:WithOpenCv=true to compare filters with OpenCV's.";

    public override IEnumerable<Figure> Measure(double seconds) =>
        from size in OpenCvPeer.IsAvailable ? PicturesSection.Sizes(Seed) : []
        from pixels in (Pixels[])[Pixels.Grey, Pixels.Colours]
        from figure in ((int[])[3, 5, 9, 25]).Select(taps => Compare<float>(size, pixels, taps, isSeparable: false, seconds))
            .Concat(((int[])[5, 11, 25]).Select(taps => Compare<float>(size, pixels, taps, isSeparable: true, seconds)))
            .Concat(((int[])[3, 5, 9, 25]).Select(taps => Compare<byte>(size, pixels, taps, isSeparable: false, seconds)))
            .Concat(((int[])[5]).Select(taps => Compare<byte>(size, pixels, taps, isSeparable: true, seconds)))
        select figure;

    private static Figure Compare<TSample>((int Rows, int Columns) size, Pixels pixels, int taps, bool isSeparable, double seconds)
        where TSample : unmanaged, INumberBase<TSample>
    {
        using PictureFilter<TSample> ours = new(size.Rows, size.Columns, pixels, taps, isSeparable);
        using var peer = OpenCvPeer.Beside(ours);
        double[] times = Turns.Medians(seconds, peer.Run, ours.Run);
        bool isBytes = typeof(TSample) == typeof(byte);
        return Figure.Ratio($"{size.Rows}×{size.Columns} {pixels}{(isBytes ? " in bytes" : "")}, {taps}×{taps}{(isSeparable ? " separable" : "")}", times) with
        {
            AtLeast = !isBytes ? 1.2 : isSeparable ? null : 1,
        };
    }
}
