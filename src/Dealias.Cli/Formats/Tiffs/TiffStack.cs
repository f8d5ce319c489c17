using System.Globalization;
using System.Text.RegularExpressions;

namespace Dealias.Cli.Formats.Tiffs;

/// <summary>What the pages of a file are, by the description that ImageJ, OME or tifffile left in it. With none, they are the planes of a volume.</summary>
/// <param name="Lengths">The axes before rows and columns, the slowest first: time, then depth. Those of length 1 are left out.</param>
/// <param name="Channels">The channels that have pages of their own.</param>
/// <param name="PageOf">For a place on those axes in row-major order, and such a channel, the page.</param>
internal sealed partial record TiffStack(long[] Lengths, int Channels, Func<int, int, int> PageOf)
{
    public long Pages => Lengths.Aggregate((long)Channels, (count, length) => count * length);

    public static bool IsFromImageJ(string description) => description.StartsWith("ImageJ=", StringComparison.Ordinal);

    /// <summary>The stack of some pages, each of some samples in a pixel. One that is described may claim any number of pages.</summary>
    public static TiffStack Of(string description, int pages, int samples)
    {
        if (IsFromImageJ(description))
        {
            (int channels, int slices, int frames) = (Count("(?m)^channels="), Count("(?m)^slices="), Count("(?m)^frames="));
            return Of("CZT", channels, (channels, slices, frames) is (1, 1, 1) ? Math.Max(pages, Count("(?m)^images=")) : slices, frames);
        }

        if (DimensionOrder().Match(description) is { Success: true } order && order.Groups[1].Value.Distinct().Count() == 3)
        {
            return Of(order.Groups[1].Value, Math.Max(1, Count(@"\bSizeC=""") / samples), Count(@"\bSizeZ="""), Count(@"\bSizeT="""));
        }

        long[] shape = [.. Shape().Match(description).Groups[1].Captures.Select(length => long.Parse(length.Value, CultureInfo.InvariantCulture))];
        long[] leading = shape.Length > 2 ? shape[..Math.Max(0, shape.Length - (samples > 1 ? 3 : 2))] : [];
        double planes = leading.Aggregate(1.0, (count, length) => count * length);
        leading = planes == pages || (description.Contains("\"truncated\": true", StringComparison.Ordinal) && planes is > 0 and <= int.MaxValue) ? leading
            : [pages];
        return new([.. leading.Where(length => length > 1)], 1, (place, _) => place);

        int Count(string name) => Regex.Match(description, name + "([0-9]{1,6})") is { Success: true } count
            ? Math.Max(1, int.Parse(count.Groups[1].Value, CultureInfo.InvariantCulture))
            : 1;
    }

    /// <summary>A stack whose pages run through its channels, depths and times in some order, the fastest first.</summary>
    private static TiffStack Of(string order, int channels, int depths, int times)
    {
        int Stride(char axis) =>
            order[..order.IndexOf(axis)].Aggregate(1, (stride, faster) => stride * (faster == 'C' ? channels : faster == 'Z' ? depths : times));
        return new(
            [.. ((long[])[times, depths]).Where(length => length > 1)],
            channels,
            (place, channel) => (place / depths * Stride('T')) + (place % depths * Stride('Z')) + (channel * Stride('C')));
    }

    [GeneratedRegex(@"\bDimensionOrder=""XY([CZT]{3})""")]
    private static partial Regex DimensionOrder();

    [GeneratedRegex(@"\A\{.*?""shape"": *\[(?:((?>[0-9]{1,10})),? *){2,32}\]")]
    private static partial Regex Shape();
}
