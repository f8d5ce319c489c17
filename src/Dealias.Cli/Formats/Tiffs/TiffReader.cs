using BitMiracle.LibTiff.Classic;
using Dealias.Cli.Formats.Pictures;

namespace Dealias.Cli.Formats.Tiffs;

/// <summary>Reads the first series of like pages in a TIFF file. Integers are divided by their type's largest value, and floats are as they are.</summary>
internal sealed class TiffReader : DataReader
{
    private readonly TurnedDirectories? _turned;
    private readonly Tiff _tiff;
    private readonly TiffPage _page;
    private readonly List<long> _offsets = [];
    private readonly TiffStack _stack;

    /// <summary>Where the planes start, if only the first has a page and the others follow its pixels, as in ImageJ's largest files.</summary>
    private readonly long? _firstPlane;
    private readonly bool _usesPalette;
    private readonly bool _isPremultiplied;

    public TiffReader(string path, Stream stream)
        : base(path, stream)
    {
        _turned = TiffFile.Reading(path, () => TurnedDirectories.Of(stream));
        _tiff = TiffFile.Reading(path, () => TiffFile.Open(stream, "r", _turned));
        (_page, string description, ExtraSample extra, Appearance? appearance) = TiffFile.Reading(path, ListPages);
        _stack = TiffStack.Of(description, _offsets.Count, _page.Samples);
        _firstPlane = _stack.Pages > 1 && _offsets is [_] && !description.Contains("<OME", StringComparison.Ordinal) ? TiffFile.Reading(path, FirstPlane)
            : null;
        if (_stack.Pages > _offsets.Count && _firstPlane is null)
        {
            throw new DataFileException(
                path, $"it describes {_stack.Pages} planes, but has pages for {_offsets.Count}; make one whole file with 'bfconvert -bigtiff FILE out.tif'");
        }

        // ImageJ's palette only says how to show a measurement.
        _usesPalette = _page.Colour == Photometric.PALETTE && !TiffStack.IsFromImageJ(description);
        int channels = _stack.Channels * (_usesPalette ? 3 : _page.Samples);
        bool hasAlpha = _stack.Channels == 1 && channels is 2 or 4 && extra is ExtraSample.ASSOCALPHA or ExtraSample.UNASSALPHA;
        _isPremultiplied = hasAlpha && extra == ExtraSample.ASSOCALPHA;
        Kind = new Picture(channels, _page.Bits > 8 ? 16 : 8) { HasAlpha = hasAlpha, Axes = 2 + _stack.Lengths.Length, Appearance = appearance };
        long[] plane = _page.Orientation.Transposes ? [_page.Width, _page.Height] : [_page.Height, _page.Width];
        Shape = [.. _stack.Lengths, .. plane, .. channels > 1 ? [channels] : (long[])[]];
        Warnings.AddRange(_stack.Pages < _offsets.Count ? [$"only the first series was read: {_stack.Pages} of its {_offsets.Count} pages"] : []);
        Warnings.AddRange(
            _stack is { Channels: > 4, Lengths: [] } ? [$"its {_stack.Channels} pages are channels, as its description says, and not a stack"] : []);
    }

    public override long[] Shape { get; }

    public override Picture Kind { get; }

    protected override void Fill(Sink values) => TiffFile.Reading(Path, () =>
    {
        TiffDecoder decoder = new(_tiff, _turned, _page, _usesPalette, Kind.Channels, values);
        for (int place = 0; place < _stack.Pages / _stack.Channels; place++)
        {
            for (int channel = 0; channel < _stack.Channels; channel++)
            {
                int page = _stack.PageOf(place, channel);
                TiffFile.Require(_tiff.SetSubDirectory(_offsets[_firstPlane is null ? page : 0]));
                Stream.Position = _firstPlane + (page * _page.Bytes) ?? 0;
                decoder.Decode(
                    (place * _page.Width * _page.Height * Kind.Channels) + (channel * (Kind.Channels / _stack.Channels)), _firstPlane is null ? null : Stream);
            }
        }

        if (_isPremultiplied)
        {
            Alpha.Unpremultiply(new DataArray([], values.Numbers, IsComplex: false, Kind));
        }

        return true;
    });

    private long? FirstPlane()
    {
        TiffFile.Require(_tiff.SetSubDirectory(_offsets[0]));
        long start = _tiff.GetField(TiffTag.STRIPOFFSETS)[0].TolongArray()[0];
        return TiffPage.Number(_tiff, TiffTag.COMPRESSION, 1) == (int)Compression.NONE && !_tiff.IsTiled() && _page.Bits % 8 == 0
            && start + ((double)_stack.Pages * _page.Bytes) <= Stream.Length ? start : null;
    }

    /// <summary>Lists the pages that are like the first, apart from thumbnails and masks, and describes that one.</summary>
    private (TiffPage, string Description, ExtraSample, Appearance?) ListPages()
    {
        (TiffPage Page, string, ExtraSample, Appearance?)? first = null;
        for (int others = 0; ;)
        {
            bool isAside = (TiffPage.Number(_tiff, TiffTag.SUBFILETYPE) & (int)(FileType.REDUCEDIMAGE | FileType.MASK)) != 0
                && (first is not null || !_tiff.LastDirectory());
            first ??= isAside ? null : Describe(TiffPage.Of(_tiff));
            if (!isAside && TiffPage.Of(_tiff) == first?.Page)
            {
                first.Value.Page.Check(Path, _tiff, Stream.Length);
                _offsets.Add(_tiff.CurrentDirOffset());
            }
            else
            {
                others += isAside ? 0 : 1;
            }

            if (_tiff.LastDirectory())
            {
                Warnings.AddRange(others > 0 ? [$"{others} of its pages differ from the first in size or type, and were not read"] : []);
                return first!.Value;
            }

            TiffFile.Require(_tiff.ReadDirectory());
        }
    }

    private (TiffPage, string, ExtraSample, Appearance?) Describe(TiffPage page)
    {
        var unit = (ResUnit)TiffPage.Number(_tiff, TiffTag.RESOLUTIONUNIT, (int)ResUnit.INCH);
        double perMetre = unit switch { ResUnit.INCH => Appearance.InchesInMetre, ResUnit.CENTIMETER => 100, _ => 1 };
        Appearance appearance = new()
        {
            Profile = _tiff.GetField(TiffTag.ICCPROFILE) is [_, FieldValue profile] && profile.ToByteArray() is { Length: <= Appearance.MostProfileBytes } bytes
                ? bytes : null,
            Density = (_tiff.GetField(TiffTag.XRESOLUTION), _tiff.GetField(TiffTag.YRESOLUTION)) is ([FieldValue across], [FieldValue down])
                ? (perMetre * across.ToFloat(), perMetre * down.ToFloat(), unit != ResUnit.NONE)
                : null,
        };
        return (
            page,
            _tiff.GetField(TiffTag.IMAGEDESCRIPTION) is [FieldValue text, ..] ? text.ToString() : "",
            _tiff.GetField(TiffTag.EXTRASAMPLES) is [_, FieldValue kinds] && kinds.ToByteArray() is [byte only] ? (ExtraSample)only : ExtraSample.UNSPECIFIED,
            appearance.Turned(page.Orientation));
    }
}
