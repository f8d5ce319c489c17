using System.Text;
using System.Text.RegularExpressions;

namespace Dealias.Cli.Formats;

/// <summary>The kinds of text come last.</summary>
internal enum FileFormat
{
    Npy,
    Npz,
    Wav,
    Aiff,
    Flac,
    Png,
    Jpeg,
    Tiff,
    Fits,
    CommaText,
    TabText,
    SpaceText,
}

/// <summary>Tells a file's format from its first bytes and its extension, and names those that are not read.</summary>
internal static partial class FileFormats
{
    private const int StartBytes = 348;
    private const string ToWav = "convert it with 'ffmpeg -i FILE out.wav'";
    private const string ToPng = "convert it with 'magick FILE out.png'";
    private const string ToCsv = "save the sheet as CSV";
    private const string ToTiff = "convert it with 'bfconvert FILE out.tif', or save it as TIFF in Fiji";

    private static readonly OrderedDictionary<string, FileFormat> _extensions = new(StringComparer.OrdinalIgnoreCase)
    {
        [".npy"] = FileFormat.Npy,
        [".npz"] = FileFormat.Npz,
        [".wav"] = FileFormat.Wav,
        [".irs"] = FileFormat.Wav,
        [".aif"] = FileFormat.Aiff,
        [".aiff"] = FileFormat.Aiff,
        [".aifc"] = FileFormat.Aiff,
        [".flac"] = FileFormat.Flac,
        [".png"] = FileFormat.Png,
        [".jpg"] = FileFormat.Jpeg,
        [".jpeg"] = FileFormat.Jpeg,
        [".tif"] = FileFormat.Tiff,
        [".tiff"] = FileFormat.Tiff,
        [".fits"] = FileFormat.Fits,
        [".fit"] = FileFormat.Fits,
        [".fts"] = FileFormat.Fits,
        [".csv"] = FileFormat.CommaText,
        [".tsv"] = FileFormat.TabText,
        [".txt"] = FileFormat.SpaceText,
        [".dat"] = FileFormat.SpaceText,
    };

    /// <summary>Each has its extensions, and perhaps a pattern for its first bytes. One with no name goes by its extension.</summary>
    private static readonly (string? Name, string Extensions, string? Start, string Advice)[] _foreign =
    [
        ("camera raw", ".cr2 .cr3 .nef .arw .dng .raf .orf .rw2", null, "develop it with 'dcraw -T -4 FILE'"),
        ("MP3", ".mp3", @"ID3[\x02-\x04]\x00|\xFF[\xFB\xFA\xF3\xF2\xE3]", ToWav),
        ("Ogg", ".ogg .oga .opus", @"OggS\x00", ToWav),
        ("HEIF or AVIF", ".heic .heif .avif", "....ftyp(hei|mif|avi)", ToPng),
        ("MP4 or AAC", ".m4a .mp4 .aac .mov", @"\x00...ftyp", ToWav),
        ("Matroska or WebM", ".mkv .mka .webm", @"\x1A\x45\xDF\xA3", ToWav),
        (null, ".caf .au .snd .w64 .wv .wma .ape .amr .avi", null, ToWav),
        ("WebP", ".webp", "RIFF....WEBP", ToPng),
        ("GIF", ".gif", "GIF8[79]a", ToPng),
        ("BMP", ".bmp", @"BM....\x00{4}", ToPng),
        (null, ".pbm .pgm .ppm .pnm .pfm .tga .psd .jp2 .jxl .exr .hdr .ico .svg", null, "convert it with 'magick FILE out.tif'"),
        ("DICOM", ".dcm", ".{128}DICM", ToTiff),
        ("NIfTI", ".nii", @".{344}n[+i]1\x00", "load it with nibabel, and save it with numpy.save"),
        (null, ".czi .nd2 .lif .oib .oir .ims .mrc .nrrd .dm3 .dm4", null, ToTiff),
        ("tile-compressed FITS", ".fz", null, "unpack it with 'funpack FILE'"),
        ("a MATLAB file", ".mat", @"MATLAB \d\.\d MAT", "write the array with writematrix, or with scipy.io.loadmat and numpy.save"),
        ("HDF5 or netCDF", ".h5 .hdf5 .nc .sofa", @"\x89HDF|CDF[\x01\x02\x05]", "load the array with h5py or xarray, and save it with numpy.save"),
        ("a spreadsheet", ".xlsx .xls .ods .numbers", @"\xD0\xCF\x11\xE0|PK\x03\x04.{26}(\[Content_Types|_rels/|docProps/|xl/|mimetype)", ToCsv),
        ("Parquet or Feather", ".parquet .feather", @"PAR1\x15|ARROW1\x00", "write it with pandas's to_csv"),
        ("JSON", ".json", null, "rename it to .txt if it is just a list of numbers, and otherwise save those as CSV"),
        ("a compressed file", ".gz .bz2 .xz .zst .7z .zip .tar", @"\x1F\x8B|BZh.1AY|\xFD7zXZ|\x28\xB5\x2F\xFD", "unpack it first, as with 'gunzip FILE'"),
    ];

    /// <summary>The format that a file's extension names.</summary>
    public static FileFormat Named(string path) => _extensions.TryGetValue(Path.GetExtension(path), out FileFormat format)
        ? format
        : throw new DataFileException(path, $"the extension must name a format: {string.Join(", ", _extensions.Keys)}");

    /// <summary>The format to read a file in. Its bytes count for more than its name, and a pipe that shows no other holds text.</summary>
    /// <param name="path">Its name.</param>
    /// <param name="stream">Its bytes, which are left at their start.</param>
    /// <param name="isPipe">Whether it came through a pipe.</param>
    public static FileFormat Of(string path, Stream stream, bool isPipe)
    {
        byte[] bytes = new byte[StartBytes];
        string start = Encoding.Latin1.GetString(bytes, 0, stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
        stream.Position = 0;
        string extension = Path.GetExtension(path).ToLowerInvariant();
        FileFormat? named = _extensions.TryGetValue(extension, out FileFormat format) ? format : null;
        FileFormat? shown = Signature().Match(start) is { Success: true } match
            ? Enum.Parse<FileFormat>(match.Groups.Values.Last(group => group.Success).Name)
            : null;

        // A FLAC file may start with an MP3's tag. A camera's raw file is a TIFF of its thumbnail.
        bool mayBeForeign = shown is null && !(named == FileFormat.Flac && start.StartsWith("ID3", StringComparison.Ordinal));
        foreach ((string? name, string extensions, string? pattern, string advice) in _foreign)
        {
            if ((named is null && extensions.Split(' ').Contains(extension) && (shown is null || pattern is null))
                || (mayBeForeign && pattern is not null && !IsPlainText(start) && Regex.IsMatch(start, $@"\A(?:{pattern})", RegexOptions.Singleline)))
            {
                throw new DataFileException(path, $"this is {name ?? extension[1..].ToUpperInvariant()}, which is not read; {advice}");
            }
        }

        return shown ?? named ?? (start.StartsWith("PK\x03\x04", StringComparison.Ordinal) ? FileFormat.Npz : isPipe ? FileFormat.SpaceText : Named(path));
    }

    private static bool IsPlainText(string start) => !start.Any(next => next < '\t');

    [GeneratedRegex(
        @"\A(?:(?<Npy>\x93NUMPY)|(?<Wav>(?:RIF[FX]|RF64|BW64)....WAVE)|(?<Aiff>FORM....AIF[FC])|(?<Flac>fLaC[\x00\x80])|(?<Png>\x89PNG)"
            + @"|(?<Jpeg>\xFF\xD8\xFF)|(?<Tiff>II[*+]\x00|MM\x00[*+])|(?<Fits>SIMPLE  = +[TF]))",
        RegexOptions.Singleline)]
    private static partial Regex Signature();
}
