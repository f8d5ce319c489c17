using Dealias;
using NAudio.Wave;

namespace Reverb;

/// <summary>Plays a source through a room, and then lets the room ring out. Any NAudio player or writer can read it.</summary>
internal sealed class RoomProvider(ISampleProvider source, MultichannelConvolver<float> room) : ISampleProvider
{
    private const int MostFrames = 1024;

    private readonly float[] _input = new float[MostFrames * room.InputCount];
    private int _tail = room.TailLength;

    public WaveFormat WaveFormat { get; } = WaveFormat.CreateIeeeFloatWaveFormat(source.WaveFormat.SampleRate, room.OutputCount);

    public int Read(Span<float> buffer)
    {
        int written = 0;
        while (Fetch(Math.Min(MostFrames, (buffer.Length - written) / room.OutputCount)) is > 0 and int frames)
        {
            room.Process(_input.AsSpan(0, frames * room.InputCount), buffer.Slice(written, frames * room.OutputCount));
            written += frames * room.OutputCount;
        }

        return written;
    }

    /// <summary>Gets up to some frames of the source, or once that has ended, of the silence that lets the tail out.</summary>
    private int Fetch(int most)
    {
        int frames = source.Read(_input.AsSpan(0, most * room.InputCount)) / room.InputCount;
        if (frames == 0)
        {
            frames = Math.Min(most, _tail);
            _tail -= frames;
            Array.Clear(_input);
        }

        return frames;
    }
}
