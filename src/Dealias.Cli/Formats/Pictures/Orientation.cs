using System.Buffers.Binary;

namespace Dealias.Cli.Formats.Pictures;

/// <summary>How stored pixels map to the picture that viewers show. Cameras record it in Exif rather than turn the pixels.</summary>
/// <param name="Transposes">Whether stored rows are shown as columns.</param>
/// <param name="ReversesColumns">Whether stored columns are taken last to first.</param>
/// <param name="ReversesRows">Whether stored rows are taken last to first.</param>
internal readonly record struct Orientation(bool Transposes, bool ReversesColumns, bool ReversesRows)
{
    private const int OrientationTag = 0x0112;
    private const int EntryLength = 12;

    /// <summary>What a code of TIFF or Exif stands for.</summary>
    public static Orientation Of(int code) => new(code is >= 5 and <= 8, code is 2 or 3 or 7 or 8, code is 3 or 4 or 6 or 7);

    /// <summary>Finds the orientation in an Exif block. A damaged block leaves the picture as stored, as it does in viewers.</summary>
    public static Orientation FromExif(ReadOnlySpan<byte> exif)
    {
        if (exif.Length < 8)
        {
            return default;
        }

        bool isBigEndian = exif[0] == 'M';
        int Short(ReadOnlySpan<byte> bytes) =>
            isBigEndian ? BinaryPrimitives.ReadUInt16BigEndian(bytes) : BinaryPrimitives.ReadUInt16LittleEndian(bytes);

        long directory = isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(exif[4..]) : BinaryPrimitives.ReadUInt32LittleEndian(exif[4..]);
        if (directory + 2 > exif.Length)
        {
            return default;
        }

        ReadOnlySpan<byte> entries = exif[((int)directory + 2)..];
        for (int left = Short(exif[(int)directory..]); left > 0 && entries.Length >= EntryLength; left--, entries = entries[EntryLength..])
        {
            if (Short(entries) == OrientationTag)
            {
                return Of(Short(entries[8..]));
            }
        }

        return default;
    }

    /// <summary>The row-major index, in the shown picture, of the stored pixel at this row and column.</summary>
    public int ShownIndex(int row, int column, int width, int height)
    {
        int y = ReversesRows ? height - 1 - row : row;
        int x = ReversesColumns ? width - 1 - column : column;
        return Transposes ? (x * height) + y : (y * width) + x;
    }
}
