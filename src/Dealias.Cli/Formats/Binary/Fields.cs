namespace Dealias.Cli.Formats.Binary;

/// <summary>The unsigned numbers of a header, in either byte order.</summary>
internal readonly ref struct Fields(ReadOnlySpan<byte> bytes, bool isBigEndian)
{
    private readonly ReadOnlySpan<byte> _bytes = bytes;

    public int Short(int offset) => (int)Number(offset, 2);

    public uint Word(int offset) => (uint)Number(offset, 4);

    public ulong Number(int offset, int size)
    {
        ulong number = 0;
        for (int index = 0; index < size; index++)
        {
            number = (number << 8) | _bytes[offset + (isBigEndian ? index : size - 1 - index)];
        }

        return number;
    }
}
