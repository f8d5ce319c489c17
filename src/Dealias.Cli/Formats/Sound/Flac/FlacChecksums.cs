namespace Dealias.Cli.Formats.Sound;

/// <summary>The running checksums of a FLAC block: of 8 bits for its header, and of 16 for the whole. One that has taken in its own value is 0.</summary>
internal struct FlacChecksums
{
    private static readonly ushort[] _short = Table(0x07 << 8);
    private static readonly ushort[] _long = Table(0x8005);

    public byte Header { get; private set; }

    public ushort Whole { get; private set; }

    public void Add(byte next) => (Header, Whole) = ((byte)(_short[Header ^ next] >> 8), (ushort)((Whole << 8) ^ _long[(Whole >> 8) ^ next]));

    private static ushort[] Table(int polynomial) => [.. Enumerable.Range(0, 256).Select(value =>
        (ushort)Enumerable.Range(0, 8).Aggregate(value << 8, (rest, _) => (rest << 1) ^ ((rest & 0x8000) == 0 ? 0 : polynomial)))];
}
