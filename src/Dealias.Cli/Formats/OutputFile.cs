using Dealias.Cli.Formats.Fits;
using Dealias.Cli.Formats.Npy;
using Dealias.Cli.Formats.Pictures;
using Dealias.Cli.Formats.Sound;
using Dealias.Cli.Formats.Text;
using Dealias.Cli.Formats.Tiffs;

namespace Dealias.Cli.Formats;

/// <summary>A file for a result, in the format that its extension names. Failures are <see cref="DataFileException"/>s.</summary>
/// <param name="Path">Its name.</param>
/// <param name="Precision">That of floating-point samples.</param>
/// <param name="Bits">The size of whole samples, or null for the format's usual kind.</param>
internal sealed record OutputFile(string Path, Precision Precision, int? Bits = null)
{
    public FileFormat Format { get; } = FileFormats.Named(Path);

    public bool IsSound => Format is FileFormat.Wav or FileFormat.Flac;

    /// <summary>Whether samples are rounded to whole numbers, which clips them and has no NaN.</summary>
    public bool HasWholeSamples => Bits is not null || Format is FileFormat.Png or FileFormat.Jpeg or FileFormat.Flac;

    /// <summary>Fails now if a result like this one could not be written later.</summary>
    public void Check(IReadOnlyList<long> shape, bool isComplex, DataKind kind)
    {
        CheckFormat(shape, isComplex, kind);
        AtomicFile.Probe(Path);
    }

    /// <summary>Writes an array atomically, and returns the number of samples that were clipped.</summary>
    public long Write(BlockedArray array)
    {
        CheckFormat(array.Shape, array.IsComplex, array.Kind);
        long clipped = 0;
        AtomicFile.Write(Path, stream => clipped = Format switch
        {
            FileFormat.Wav => WavWriter.Write(stream, array, Precision, Bits),
            FileFormat.Flac => FlacWriter.Write(stream, array, Bits ?? 24),
            FileFormat.Png => PngWriter.Write(stream, array, Bits),
            FileFormat.Jpeg => JpegWriter.Write(stream, array),
            FileFormat.Tiff => TiffWriter.Write(stream, array, Precision, Bits),
            _ => WriteNumbers(stream, array),
        });
        return clipped;
    }

    private long WriteNumbers(Stream stream, BlockedArray array)
    {
        switch (Format)
        {
            case FileFormat.Npy:
                NpyWriter.Write(stream, array, Precision);
                break;
            case FileFormat.Npz:
                Npz.Write(stream, array, Precision);
                break;
            case FileFormat.Fits:
                FitsWriter.Write(stream, array, Precision);
                break;
            default:
                using (var text = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" })
                {
                    TableWriter.Write(text, array, Precision, Format switch { FileFormat.CommaText => ',', FileFormat.TabText => '\t', _ => ' ' });
                }

                break;
        }

        return 0;
    }

    private void CheckFormat(IReadOnlyList<long> shape, bool isComplex, DataKind kind)
    {
        string instead = $"but the result is {string.Join('x', shape)}; write .npy or text";
        bool isFlat = Format is FileFormat.Png or FileFormat.Jpeg;
        int[] depths = IsSound ? [16, 24] : Format is FileFormat.Png or FileFormat.Tiff ? [8, 16] : Format == FileFormat.Jpeg ? [8] : [];
        long mostChannels = Format == FileFormat.Flac ? FlacWriter.MostChannels : ushort.MaxValue / (Bits / 8 ?? (int)Precision);
        string? fault = Format switch
        {
            FileFormat.Aiff => "AIFF is only read; write .wav or .flac",
            _ when Bits is int bits && !depths.Contains(bits) =>
                depths is [] ? "--bits is for recordings and pictures, and this format holds floats"
                    : $"--bits should be {string.Join(" or ", depths)} in this format",
            FileFormat.Npy or FileFormat.Npz or >= FileFormat.CommaText => null,
            _ when isComplex => "the result is complex; write .npy or text",
            _ when IsSound => kind is not Recording recording ? "the result has no sample rate, as no input is a recording; write .npy or text"
                : shape.Count > 2 ? $"a recording is frames by channels, {instead}"
                : shape is [_, long channels] && channels > mostChannels
                    ? $"the result has {channels} channels, but this format holds {mostChannels}; write .npy"
                : Format == FileFormat.Flac && recording.SampleRate > FlacWriter.HighestRate ? $"FLAC holds up to {FlacWriter.HighestRate} Hz; write .wav"
                : null,
            _ when isFlat && kind is Picture { Axes: > 2 } => "the result is a stack; write .tif",
            _ when isFlat && shape is not ([_, _] or [_, _, <= 4]) => $"a picture is rows by columns by up to 4 channels, {instead}",
            _ when isFlat && kind is Picture { Channels: 2 or 4, HasAlpha: false } => "the last channel would become opacity; write .tif",
            FileFormat.Jpeg when shape.Max() > JpegWriter.LongestSide => $"JPEG holds up to {JpegWriter.LongestSide} pixels on a side; write .png",
            FileFormat.Tiff when shape.Count < 2 => $"a picture has rows and columns, {instead}",
            _ => null,
        };
        if (fault is not null)
        {
            throw new DataFileException(Path, fault);
        }
    }
}
