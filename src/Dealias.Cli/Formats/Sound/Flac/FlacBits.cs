using System.Numerics;

namespace Dealias.Cli.Formats.Sound;

/// <summary>Reads a file's bits, the highest first. It takes each byte only when it must, so the checksums cover just what has been read.</summary>
internal sealed class FlacBits(Stream stream)
{
    private readonly byte[] _buffer = new byte[1 << 14];
    private long _start;
    private int _next;
    private int _end;
    private ulong _word;
    private int _held;
    private FlacChecksums _checksums;

    public FlacChecksums Checksums => _checksums;

    /// <summary>The offset of the next byte.</summary>
    public long Position => _start + _next;

    /// <summary>Goes to an offset, and starts new checksums there.</summary>
    public void Restart(long position)
    {
        (_start, _next, _end) = position >= _start && position <= _start + _end ? (_start, (int)(position - _start), _end) : (position, 0, 0);
        (_held, _checksums) = (0, default);
    }

    /// <summary>Reads up to 56 bits.</summary>
    /// <exception cref="EndOfStreamException">The file ends.</exception>
    public long Unsigned(int bits)
    {
        while (_held < bits)
        {
            TakeByte();
        }

        _held -= bits;
        return (long)(_word >> _held) & ((1L << bits) - 1);
    }

    public long Signed(int bits) => bits == 0 ? 0 : Unsigned(bits) << (64 - bits) >> (64 - bits);

    /// <summary>Counts the zeros before the next one.</summary>
    public long Unary()
    {
        long zeros = 0;
        for (; (_word & ((1UL << _held) - 1)) == 0; TakeByte())
        {
            (zeros, _held) = (zeros + _held, 0);
        }

        int after = BitOperations.Log2(_word & ((1UL << _held) - 1));
        (zeros, _held) = (zeros + _held - 1 - after, after);
        return zeros;
    }

    public void SkipToByte() => _held = 0;

    private void TakeByte()
    {
        if (_next == _end)
        {
            stream.Position = _start += _end;
            (_next, _end) = (0, 0);
            _end = stream.ReadAtLeast(_buffer, 1);
        }

        _checksums.Add(_buffer[_next]);
        (_word, _held) = ((_word << 8) | _buffer[_next++], _held + 8);
    }
}
