using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Wav;

/// <summary>Writes a float recording in chunks, so that nothing clips and its length is not bounded by memory.</summary>
internal sealed class WavWriter
{
    private readonly Stream _stream;
    private readonly WavFormat _format;
    private readonly Precision _precision;
    private readonly long _dataStart;
    private long _samples;

    /// <summary>Starts a file in an empty stream that can seek and read, such as that of <see cref="AtomicFile.Write"/>.</summary>
    public WavWriter(string path, Stream stream, Recording recording, Precision precision)
    {
        _stream = stream;
        _precision = precision;
        _format = new WavFormat(recording, new SampleEncoding(SampleType.Float, (int)precision, IsBigEndian: false));
        int maxChannels = ushort.MaxValue / (int)precision;
        if (recording.Channels > maxChannels)
        {
            throw new DataFileException(path, $"the result has {recording.Channels} channels, but WAV holds {maxChannels}; write .npy");
        }

        WavHeader.Write(stream, _format, frames: 0);
        _dataStart = stream.Position;
    }

    /// <summary>The largest magnitude in the file so far.</summary>
    public double Peak { get; private set; }

    /// <summary>Appends interleaved samples.</summary>
    public void Write(ReadOnlySpan<double> samples)
    {
        double peak = Peak;
        foreach (double sample in samples)
        {
            peak = Math.Max(peak, Math.Abs(sample));
        }

        // Rounding keeps order, so the largest stored sample is the largest sample, rounded.
        Peak = _precision == Precision.Single ? (float)peak : peak;
        SampleStream.Write(_stream, _precision, samples);
        _samples += samples.Length;
    }

    /// <summary>Scales all that was written, in place, to the given peak. Silence stays silent.</summary>
    public void ScalePeakTo(double peak)
    {
        if (Peak == 0)
        {
            return;
        }

        double[] buffer = new double[SampleStream.ChunkLength];
        for (long done = 0; done < _samples; done += buffer.Length)
        {
            Span<double> chunk = buffer.AsSpan(0, (int)Math.Min(buffer.Length, _samples - done));
            long position = _dataStart + (done * (int)_precision);
            _stream.Position = position;
            SampleStream.Read(_stream, _format.Encoding, chunk);

            // Dividing first makes the loudest sample exactly the peak.
            double oldPeak = Peak;
            foreach (ref double sample in chunk)
            {
                sample = sample / oldPeak * peak;
            }

            _stream.Position = position;
            SampleStream.Write(_stream, _precision, chunk);
        }

        Peak = peak;
    }

    /// <summary>Completes the header, as RF64 if the file has passed 4 GiB. Call it last.</summary>
    public void Finish()
    {
        (long frames, long rest) = Math.DivRem(_samples, _format.Recording.Channels);
        if (rest != 0)
        {
            throw new InvalidOperationException("The last frame is incomplete.");
        }

        _stream.Position = 0;
        WavHeader.Write(_stream, _format, frames);
    }
}
