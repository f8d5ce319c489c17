using NAudio.Dsp;

namespace Dealias.Cli.Formats.Sound;

/// <summary>An impulse response at another sample rate. It keeps its gain at each frequency that both rates hold, and its delay.</summary>
internal sealed class ResampledReader(RecordingReader source, int rate) : DataReader(source.Path, Stream.Null)
{
    /// <summary>The taps of the windowed sinc at the lower rate, and the places between two samples at which it is tabulated.</summary>
    private const int Taps = 256, Phases = 512;

    /// <summary>The resampler's own limit.</summary>
    private const int MostTaps = 8192;

    private readonly double _ratio = (double)source.Kind.SampleRate / rate;

    public override long[] Shape => [(long)Math.Ceiling(source.Shape[0] / _ratio), .. source.Shape[1..]];

    public override Recording Kind => source.Kind with { SampleRate = rate };

    protected override double ScratchBytes => (source.Shape[0] * (Kind.Channels + 2.0) * sizeof(float)) + (Shape[0] * sizeof(float));

    public override List<string> Warnings => source.Warnings;

    public override void Dispose()
    {
        source.Dispose();
        base.Dispose();
    }

    protected override void Fill(Sink values)
    {
        NumberArray given = source.ReadAll(Precision.Single).Numbers;
        (int channels, int frames, float[] output) = (Kind.Channels, (int)source.Shape[0], new float[Shape[0]]);
        for (int channel = 0; channel < channels; channel++)
        {
            WdlResampler resampler = new();
            resampler.SetMode(interp: false, filtercnt: 0, sinc: true, (int)Math.Min(MostTaps, Taps * Math.Ceiling(_ratio)), Phases);
            resampler.SetRates(source.Kind.SampleRate, rate);
            for (int done = 0, fed = 0; done < output.Length;)
            {
                int wanted = Math.Min(MostTaps, output.Length - done), needed = resampler.ResamplePrepare(wanted, 1, out Span<float> input);
                for (int index = 0; index < needed; index++, fed++)
                {
                    input[index] = fed < frames ? (float)given[(fed * channels) + channel] : 0;
                }

                done += resampler.ResampleOut(output.AsSpan(done), needed, wanted, 1);
            }

            // More taps in a second would add up to more.
            for (int frame = 0; frame < output.Length; frame++)
            {
                values.Set((frame * channels) + channel, output[frame] * _ratio);
            }
        }
    }
}
