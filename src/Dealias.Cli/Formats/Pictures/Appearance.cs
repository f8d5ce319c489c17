namespace Dealias.Cli.Formats.Pictures;

/// <summary>How a picture is to be shown. It passes from the signal to the result, and changes no sample.</summary>
internal sealed record Appearance
{
    /// <summary>A larger colour profile than this is taken for damage, and dropped.</summary>
    public const int MostProfileBytes = 15 << 20;

    public const double InchesInMetre = 1 / 0.0254;

    /// <summary>The ICC colour profile.</summary>
    public byte[]? Profile { get; init; }

    /// <summary>The pixels in a metre, across and down; or with no unit, just their ratio.</summary>
    public (double Across, double Down, bool HasUnit)? Density { get; init; }

    /// <summary>PNG's other chunks about colour, such as its gamma.</summary>
    public IReadOnlyList<(string Name, byte[] Body)> Chunks { get; init; } = [];

    /// <summary>The same for the picture as it is shown; or null if it says nothing.</summary>
    public Appearance? Turned(Orientation orientation) => this is { Profile: null, Density: null, Chunks: [] } ? null
        : orientation.Transposes && Density is var (across, down, hasUnit) ? this with { Density = (down, across, hasUnit) }
        : this;

    /// <summary>The profile, unless it is for another kind of colour than a picture has.</summary>
    public byte[]? ProfileFor(Picture picture) =>
        Profile is { Length: >= 20 } && Profile.AsSpan(16).StartsWith(picture.Channels < 3 ? "GRAY"u8 : "RGB "u8) ? Profile : null;
}
