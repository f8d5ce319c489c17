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

/// <summary>Samples in [0, 1], shaped as rows by columns when grey and as rows by columns by channels otherwise.</summary>
/// <param name="Channels">1 for grey, 2 for grey and alpha, 3 for RGB, 4 for RGB and alpha.</param>
/// <param name="BitDepth">8 or 16.</param>
internal sealed record Picture(int Channels, int BitDepth) : DataKind
{
    /// <summary>Whether the last channel is opacity.</summary>
    public bool HasAlpha => Channels is 2 or 4;
}

/// <summary>Text as it was laid out. A single row or column reads as 1D, and this remembers which of them it was.</summary>
internal sealed record Table(int Rows, int Columns) : DataKind;
