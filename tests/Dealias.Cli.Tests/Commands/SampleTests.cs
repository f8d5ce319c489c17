using Dealias.Cli.Formats;

namespace Dealias.Cli.Tests.Commands;

/// <summary>
/// Makes the files in samples/data and the README's picture, and checks those in the repository against them.
/// With DEALIAS_UPDATE_SAMPLES=1, it rewrites them.
/// </summary>
public sealed class SampleTests : CommandTests
{
    private const int Height = 240;
    private const int Width = 360;
    private const int LensWidth = 31;
    private const int Gutter = 8;

    private static readonly double[][] _hues = [[1, 0.3, 0.25], [1, 0.8, 0.3], [0.3, 1, 0.5], [0.35, 0.6, 1], [1, 0.45, 0.9]];

    [Fact]
    public void TheTextSamplesAreAStepAndASmoother()
    {
        Text("signal.txt", "# A step up and down\n0\n4\n4\n4\n0\n");
        Text("kernel.txt", "# A smoothing filter\n1/4 1/2 1/4\n");
        AssertClose([0, 1, 3, 4, 3, 1, 0], Result("convolve signal.txt kernel.txt").Values);
        Keep("signal.txt", "samples/data");
        Keep("kernel.txt", "samples/data");
    }

    [Fact]
    public void TheReadmesPictureIsTheCommandsOwnResult()
    {
        (double Y, double X, double[] Hue)[] bulbs = [.. Bulbs()];
        Draw("lights.png", Height, Width, 3, (y, x, colour) =>
            bulbs.Sum(bulb => bulb.Hue[colour] * Cover(2.6 - double.Hypot(y - bulb.Y, x - bulb.X))));
        Draw("lens.png", LensWidth, LensWidth, 1, (y, x, _) => Aperture(y - (LensWidth / 2), x - (LensWidth / 2)));
        double[] before = Load("lights.png").Values;
        double[] after = Result("convolve lights.png lens.png --mode same --normalize", "after.png").Values;
        Draw("before-after.png", Height, (2 * Width) + Gutter, 3, (y, x, colour) =>
            x < Width ? before[(((y * Width) + x) * 3) + colour]
            : x < Width + Gutter ? 1
            : after[(((y * Width) + x - Width - Gutter) * 3) + colour]);

        Keep("lights.png", "samples/data");
        Keep("lens.png", "samples/data");
        Keep("before-after.png", "docs/images");
    }

    /// <summary>Three sagging strings of coloured lights.</summary>
    private static IEnumerable<(double Y, double X, double[] Hue)> Bulbs()
    {
        (double Left, double Right, double Sag, int Count)[] strings = [(28, 48, 42, 13), (128, 92, 38, 11), (168, 196, 34, 14)];
        foreach ((double left, double right, double sag, int count) in strings)
        {
            for (int bulb = 0; bulb < count; bulb++)
            {
                double along = (bulb + 0.5) / count;
                double y = double.Lerp(left, right, along) + (4 * sag * along * (1 - along));
                yield return (y, along * Width, _hues[(bulb + count) % _hues.Length]);
            }
        }
    }

    /// <summary>What a lens with six blades makes of a point out of focus: a hexagon with a brighter rim.</summary>
    private static double Aperture(int y, int x)
    {
        const double Radius = 13;
        double distance = Enumerable.Range(0, 3)
            .Select(side => 0.2 + (side * Math.PI / 3))
            .Max(angle => Math.Abs((x * Math.Cos(angle)) + (y * Math.Sin(angle))));
        return Cover(Radius - distance) * (0.6 + (0.4 * Math.Pow(Math.Min(1, distance / (Radius - 1)), 6)));
    }

    /// <summary>The share of a pixel that lies inside an edge, from how deep its centre lies.</summary>
    private static double Cover(double depth) => Math.Clamp(depth + 0.5, 0, 1);

    private void Draw(string name, int height, int width, int channels, Func<int, int, int, double> sample)
    {
        double[] samples = [.. Enumerable.Range(0, height * width * channels)
            .Select(i => sample(i / channels / width, i / channels % width, i % channels))];
        Save(name, new DataArray([height, width, channels], samples, false, new Picture(channels, 8)));
    }

    private void Keep(string name, string folder)
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Join(root.FullName, "Dealias.sln")))
        {
            root = root.Parent ?? throw new DirectoryNotFoundException("The tests are not inside the repository.");
        }

        string path = Path.Join(root.FullName, folder, name);
        if (Environment.GetEnvironmentVariable("DEALIAS_UPDATE_SAMPLES") == "1")
        {
            File.Copy(Folder[name], path, overwrite: true);
        }

        // Another processor may round a sample to the next of its 255 levels.
        using DataReader kept = DataFile.Open(path);
        AssertClose(Load(name).Values, kept.ReadAll().Values, name.EndsWith(".png", StringComparison.Ordinal) ? 1.01 / 255 : 0);
    }
}
