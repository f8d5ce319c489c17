using System.Numerics;
using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Npy;

/// <summary>Reads a NumPy array of any numeric type, byte order and memory order.</summary>
internal sealed class NpyReader : DataReader
{
    private readonly NpyHeader _header;
    private readonly long _start;

    public NpyReader(string path, Stream stream)
        : base(path, stream)
    {
        _header = NpyHeader.Read(path, stream);
        _start = stream.Position;
        BigInteger bytes = Shape.Aggregate(new BigInteger(_header.Encoding.Size * Parts), (product, length) => product * length);
        SampleStream.RequireBytes(path, stream, $"{string.Join('x', Shape)} values", bytes);
        if (_header.Encoding is { Size: 16 } wide)
        {
            _header = _header with { Encoding = wide with { Type = LongDouble.LayoutOf(stream, (long)(bytes / 16), wide.IsBigEndian) } };
        }
    }

    public override long[] Shape => _header.Shape;

    public override DataKind Kind => new PlainArray();

    public override bool IsComplex => _header.IsComplex;

    private int Parts => IsComplex ? 2 : 1;

    protected override void Fill(Sink values)
    {
        Stream.Position = _start;
        if (_header.IsFortranOrder)
        {
            FillFromFortranOrder(values);
        }
        else
        {
            values.SetInChunks(SampleStream.ChunkLength, (_, chunk) => SampleStream.Read(Stream, _header.Encoding, chunk));
        }
    }

    /// <summary>Scatters chunks to their row-major places, so that no second array is needed.</summary>
    private void FillFromFortranOrder(Sink values)
    {
        long[] shape = Shape;
        long[] strides = new long[shape.Length];
        strides[^1] = Parts;
        for (int axis = shape.Length - 1; axis > 0; axis--)
        {
            strides[axis - 1] = strides[axis] * shape[axis];
        }

        long[] position = new long[shape.Length];
        long offset = 0;
        double[] buffer = new double[Math.Min(SampleStream.ChunkLength, values.Length)];
        for (int left = values.Length; left > 0; left -= buffer.Length)
        {
            Span<double> chunk = buffer.AsSpan(0, Math.Min(buffer.Length, left));
            SampleStream.Read(Stream, _header.Encoding, chunk);
            for (int i = 0; i < chunk.Length; i += Parts)
            {
                values.Set((int)offset, chunk.Slice(i, Parts));

                // An odometer whose first axis turns fastest.
                for (int axis = 0; axis < shape.Length; axis++)
                {
                    offset += strides[axis];
                    if (++position[axis] < shape[axis])
                    {
                        break;
                    }

                    offset -= strides[axis] * shape[axis];
                    position[axis] = 0;
                }
            }
        }
    }
}
