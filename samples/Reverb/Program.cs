using Dealias;
using NAudio.Wave;
using Reverb;

if (args is not [string input, string output])
{
    Console.Error.WriteLine("Plays a WAV file through a stereo room. Usage: Reverb INPUT.wav OUTPUT.wav");
    return 1;
}

try
{
    using WaveFileReader reader = new(input);
    (int rate, int channels) = (reader.WaveFormat.SampleRate, reader.WaveFormat.Channels);
    using MultichannelConvolver<float> room = new([2, channels, 2 * rate], Room(channels, rate, taps: 2 * rate));
    using (WaveFileWriter writer = new(new FileStream(output, FileMode.CreateNew), WaveFormat.CreateIeeeFloatWaveFormat(rate, 2)))
    {
        RoomProvider wet = new(reader.ToSampleProvider(), room);
        float[] buffer = new float[1024];
        while (wet.Read(buffer) is > 0 and int samples)
        {
            writer.WriteSamples(buffer, 0, samples);
        }
    }

    Console.WriteLine($"Wrote {output}.");
    return 0;
}
catch (Exception error) when (error is IOException or UnauthorizedAccessException or FormatException or ArgumentException)
{
    Console.Error.WriteLine($"Cannot play '{input}' into '{output}': {error.Message}");
    return 1;
}

// Each ear hears its own side at once. From 20 ms on it hears every input as noise, which falls by 60 dB in two seconds.
static float[] Room(int inputs, int rate, int taps)
{
    Random random = new(1);
    float[] kernels = new float[2 * inputs * taps];
    for (int response = 0; response < 2 * inputs; response++)
    {
        kernels[response * taps] = inputs == 1 || response / inputs == response % inputs % 2 ? 0.6f : 0;
        for (int tap = rate / 50; tap < taps; tap++)
        {
            kernels[(response * taps) + tap] += (float)((random.NextDouble() - 0.5) * Math.Pow(10, -3.0 * tap / taps) * 3 / Math.Sqrt(rate * inputs));
        }
    }

    return kernels;
}
