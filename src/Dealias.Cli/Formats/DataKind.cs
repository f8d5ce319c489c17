using Dealias.Cli.Formats.Pictures;

namespace Dealias.Cli.Formats;

/// <summary>What an array stands for, with the facts that writing it back needs.</summary>
internal abstract record DataKind;

/// <summary>Numbers whose shape says everything.</summary>
internal sealed record PlainArray : DataKind;

/// <summary>Sound, shaped as frames when mono and as frames by channels otherwise.</summary>
/// <param name="SampleRate">Frames per second.</param>
/// <param name="Channels">Samples per frame.</param>
/// <param name="SpeakerMask">WAV's bit set of speaker positions, or 0 when the file assigns none.</param>
internal sealed record Recording(int SampleRate, int Channels, uint SpeakerMask = 0) : DataKind
{
    /// <summary>The same rate with this many channels. Speaker positions are dropped if the count changes.</summary>
    public Recording WithChannels(int channels) => channels == Channels ? this : new Recording(SampleRate, channels);
}

/// <summary>Samples whose white is 1, shaped as rows by columns when grey and as rows by columns by channels otherwise.</summary>
/// <param name="Channels">1 for grey, 2 for grey and alpha, 3 for RGB, 4 for RGB and alpha. A TIFF may have any number, and no alpha.</param>
/// <param name="BitDepth">8, or 16 if it needs more.</param>
internal sealed record Picture(int Channels, int BitDepth) : DataKind
{
    /// <summary>Whether the last channel is opacity.</summary>
    public bool HasAlpha { get; init; } = Channels is 2 or 4;

    /// <summary>The axes before that of the channels. A stack has more than 2.</summary>
    public int Axes { get; init; } = 2;

    /// <summary>How it is to be shown, if the file says.</summary>
    public Appearance? Appearance { get; init; }
}

/// <summary>An image of the sky, with the cards of its FITS header that do not describe how it was stored.</summary>
/// <param name="Cards">The cards, of 80 characters each.</param>
/// <param name="Rank">Its axes in the file, with the leading ones of length 1 that were left out.</param>
internal sealed record Exposure(IReadOnlyList<string> Cards, int Rank) : DataKind;

/// <summary>Text as it was laid out. A single row or column reads as 1D, and this remembers which of them it was.</summary>
internal sealed record Table(int Rows, int Columns) : DataKind;
