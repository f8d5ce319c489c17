using System.Globalization;

namespace Dealias.Cli.Formats;

/// <summary>Refuses work that cannot fit in memory before any is allocated. Sizes are doubles, so that no product overflows.</summary>
internal static class MemoryLimit
{
    // The rest is for page tables, the files being read and written, and other programs' growth.
    private const double UsableShare = 0.9;

    private static readonly string[] _units = ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"];

    /// <summary>The machine's or the container's memory, less what this process holds, and no more than the system can spare.</summary>
    public static long AvailableBytes =>
        Math.Clamp(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes - GC.GetTotalMemory(false), 0, SpareBytes(ReadMemoryReport()));

    /// <summary>
    /// What Linux can give without ending a process, from the text of /proc/meminfo. It grants more than that, and kills on first use.
    /// Other systems grow their swap or refuse the allocation, so with no report there is no limit.
    /// </summary>
    public static long SpareBytes(string report)
    {
        long? Bytes(string name) => report.Split($"\n{name}:", 2) is [_, string rest]
            && long.TryParse(rest.TrimStart().Split(' ', 2)[0], NumberStyles.None, CultureInfo.InvariantCulture, out long kibibytes)
                ? kibibytes * 1024
                : null;

        return Bytes("MemAvailable") is long available ? (long)(UsableShare * (available + (Bytes("SwapFree") ?? 0))) : long.MaxValue;
    }

    /// <summary>Throws a <see cref="DataFileException"/> that gives both sizes unless <paramref name="bytes"/> more would fit.</summary>
    /// <param name="path">The file to name.</param>
    /// <param name="what">The subject of "needs", such as "the result".</param>
    /// <param name="bytes">The memory needed.</param>
    /// <param name="availableBytes">The memory at hand, or null for <see cref="AvailableBytes"/>.</param>
    public static void Require(string path, string what, double bytes, long? availableBytes = null)
    {
        long available = availableBytes ?? AvailableBytes;
        if (bytes > available)
        {
            throw new DataFileException(path, $"{what} needs {Describe(bytes)} of memory, but only {Describe(available)} is available");
        }
    }

    /// <summary>Checks that an array of this shape can be allocated, and returns the count of numbers in it.</summary>
    public static int RequireArray(string path, IReadOnlyList<long> shape, bool isComplex, Precision precision, double scratchBytes = 0)
    {
        int parts = isComplex ? 2 : 1;
        double count = shape.Aggregate((double)parts, (product, length) => product * length);
        string what = $"an array of {string.Join('x', shape)} values";
        Require(path, what, (count * (int)precision) + scratchBytes);
        return count <= Array.MaxLength
            ? (int)count
            : throw new DataFileException(path, $"{what} is over the limit of {Array.MaxLength / parts} values");
    }

    /// <summary>A size for people, such as "1.5 GiB".</summary>
    public static string Describe(double bytes)
    {
        int unit = 0;
        for (; bytes >= 1024 && unit < _units.Length - 1; unit++)
        {
            bytes /= 1024;
        }

        return string.Create(CultureInfo.InvariantCulture, $"{bytes:G4} {_units[unit]}");
    }

    private static string ReadMemoryReport()
    {
        try
        {
            return OperatingSystem.IsLinux() ? File.ReadAllText("/proc/meminfo") : "";
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }
}
