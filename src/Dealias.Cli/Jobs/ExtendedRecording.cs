using Dealias.Cli.Formats.Sound;

namespace Dealias.Cli.Jobs;

/// <summary>A recording of two or more frames, perhaps played backwards, that goes on beyond both ends by a boundary's rule.</summary>
internal sealed class ExtendedRecording(RecordingReader reader, ConvolutionBoundary boundary, bool isReversed)
{
    private readonly long _length = reader.Shape[0];
    private readonly int _channels = reader.Kind.Channels;

    /// <summary>Fills <paramref name="samples"/> with interleaved frames, from a position that may lie outside the file.</summary>
    public void Read(long position, Memory<double> samples)
    {
        while (!samples.IsEmpty)
        {
            (long frame, int step, long most) = RunAt(position);
            (frame, step) = isReversed ? (_length - 1 - frame, -step) : (frame, step);
            int count = (int)Math.Min(most, samples.Length / _channels);
            Memory<double> run = samples[..(count * _channels)];
            if (step == 0)
            {
                Hold(frame, run);
            }
            else if (step > 0)
            {
                reader.Read(frame, run);
            }
            else
            {
                reader.Read(frame - count + 1, run);
                ReverseFrames(run.Span);
            }

            position += count;
            samples = samples[run.Length..];
        }
    }

    /// <summary>The frame that a position holds, the step to the next position's, and for how many positions that step lasts.</summary>
    private (long Frame, int Step, long Count) RunAt(long position)
    {
        long period = boundary switch
        {
            ConvolutionBoundary.Periodic => _length,
            ConvolutionBoundary.Symmetric => 2 * _length,
            ConvolutionBoundary.Mirror => (2 * _length) - 2,
            _ => 0,
        };
        position = period == 0 ? position : ((position % period) + period) % period;
        return position < 0 ? (0, 0, -position)
            : position < _length ? (position, 1, _length - position)
            : period == 0 ? (_length - 1, 0, long.MaxValue)
            : (period - position - (boundary == ConvolutionBoundary.Symmetric ? 1 : 0), -1, period - position);
    }

    private void Hold(long frame, Memory<double> run)
    {
        Span<double> samples = run.Span;
        if (boundary == ConvolutionBoundary.Zero)
        {
            samples.Clear();
            return;
        }

        reader.Read(frame, run[.._channels]);
        for (int i = _channels; i < samples.Length; i++)
        {
            samples[i] = samples[i - _channels];
        }
    }

    private void ReverseFrames(Span<double> samples)
    {
        samples.Reverse();
        for (int start = 0; start < samples.Length; start += _channels)
        {
            samples.Slice(start, _channels).Reverse();
        }
    }
}
