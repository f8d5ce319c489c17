using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;

namespace Dealias.Benchmarks.Sections;

internal sealed class PicturesSection : Section
{
    public override string Name => "pictures";

    public override string Description => "What a picture's layout costs a prepared filter of floats, in mode Same with mirrored edges.";

    /// <summary>Two usual sizes, or with any seed but the first, two random ones.</summary>
    public static (int Rows, int Columns)[] Sizes(int seed)
    {
        Random random = new(seed);
        return seed == 1 ? [(1050, 1680), (360, 500)] : [(random.Next(800, 1400), random.Next(1200, 2200)), (random.Next(250, 500), random.Next(350, 700))];
    }

    public override IEnumerable<Figure> Measure(double seconds)
    {
        foreach ((int rows, int columns) in Sizes(Seed))
        {
            foreach ((int taps, bool isSeparable) in ((int, bool)[])[(3, false), (5, false), (25, false), (11, true)])
            {
                string name = $"{rows}×{columns}, {taps}×{taps}{(isSeparable ? " separable" : "")}";
                foreach ((Pixels one, Pixels other) in ((Pixels, Pixels)[])[(Pixels.Colours, Pixels.Planes), (Pixels.Region, Pixels.Grey)])
                {
                    using PictureFilter<float> first = new(rows, columns, one, taps, isSeparable), second = new(rows, columns, other, taps, isSeparable);
                    yield return Figure.Ratio($"{name}: {one} over {other}", Turns.Medians(seconds, first.Run, second.Run)) with { AtMost = 1.1 };
                }
            }

            using PictureFilter<float> grey = new(rows, columns, Pixels.Grey, 3);
            yield return Figure.Ratio($"{rows}×{columns}, 3×3 over a copy", Turns.Medians(seconds, grey.Run, () => grey.Signal.AsSpan().CopyTo(grey.Output)));
        }

        using PictureFilter<float> alone = new(2160, 3840, Pixels.Colours, 5), shared = new(2160, 3840, Pixels.Colours, 5, threads: 2);
        yield return Figure.Ratio("2160×3840 Colours, 5×5: one thread over two", Turns.Medians(seconds, alone.Run, shared.Run)) with { AtLeast = 1.7 };
    }
}
