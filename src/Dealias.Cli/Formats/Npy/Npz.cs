using System.IO.Compression;
using System.IO.Hashing;
using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Npy;

/// <summary>NumPy's ZIP archive, with one array in it.</summary>
internal static class Npz
{
    private const int NamesShown = 5;

    public static DataReader Open(string path, Stream stream)
    {
        Stream array;
        try
        {
            using ZipArchive archive = new(stream, ZipArchiveMode.Read);
            ZipArchiveEntry[] arrays = [.. archive.Entries.Where(entry => entry.Name.EndsWith(".npy", StringComparison.OrdinalIgnoreCase))];
            string names = string.Join(", ", arrays.Take(NamesShown).Select(entry => DataFileException.Quote(entry.Name.AsSpan()[..^4])));
            array = arrays is [var only] ? Extract(path, only) : throw new DataFileException(path, arrays is []
                ? "this ZIP archive holds no NumPy array; unpack it first"
                : $"it holds {arrays.Length} arrays ({names}); save the one that is meant with numpy.save");
        }
        catch (Exception fault) when (fault is InvalidDataException or NotSupportedException or ArgumentException or OverflowException)
        {
            throw new DataFileException(path, $"the ZIP archive is damaged: {fault.Message.TrimEnd('.')}");
        }

        try
        {
            return new NpyReader(path, array);
        }
        catch
        {
            array.Dispose();
            throw;
        }
    }

    public static void Write(Stream stream, BlockedArray array, Precision precision)
    {
        using ZipArchive archive = new(stream, ZipArchiveMode.Create, leaveOpen: true);
        using Stream entry = archive.CreateEntry("arr_0.npy", CompressionLevel.NoCompression).Open();
        NpyWriter.Write(entry, array, precision);
    }

    /// <summary>.NET does not compare the checksum.</summary>
    private static Stream Extract(string path, ZipArchiveEntry entry)
    {
        if (entry.Length / SampleStream.BestDeflate > entry.CompressedLength)
        {
            throw new DataFileException(path, $"the header claims {entry.Length} bytes for the array, but the file holds only {entry.CompressedLength}");
        }

        MemoryLimit.Require(path, "the array", entry.Length);
        return Spool.Of(file =>
        {
            using Stream packed = entry.Open();
            packed.CopyTo(file);
            Crc32 checksum = new();
            file.Position = 0;
            checksum.Append(file);
            if (checksum.GetCurrentHashAsUInt32() != entry.Crc32)
            {
                throw new InvalidDataException("its checksum is wrong");
            }
        });
    }
}
