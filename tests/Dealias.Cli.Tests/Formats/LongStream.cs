namespace Dealias.Cli.Tests.Formats;

/// <summary>Stands for a huge file, of which only the start can be read.</summary>
internal sealed class LongStream(byte[] start, long length) : MemoryStream(start)
{
    private long _beyond;

    public override long Length => length;

    public override long Position
    {
        get => base.Position + _beyond;
        set
        {
            base.Position = Math.Min(value, Capacity);
            _beyond = value - base.Position;
        }
    }
}
