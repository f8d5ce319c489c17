using System.Globalization;
using Dealias.Cli.Formats;
using Dealias.Cli.Formats.Npy;

namespace Dealias.Cli.Jobs;

/// <summary>Convolves two rows or columns of integers exactly, and writes integers.</summary>
internal static class ExactJob
{
    /// <summary>Files are read as doubles, and from here on those stand for several integers.</summary>
    private const double FirstInexact = 1L << 53;

    /// <exception cref="DataFileException">An input is no list of integers, or an output does not fit.</exception>
    public static long[] Run(DataReader signal, DataReader kernel, JobSettings settings)
    {
        (long[] values, long[] taps) = (Read(signal), Read(kernel));
        taps.AsSpan(settings.Correlates ? .. : ..0).Reverse();
        int first = (int)settings.FirstOutput(values.Length, taps.Length);
        try
        {
            long[] full = Convolution.ConvolveExact(values, taps);
            return settings.Options.Mode == ConvolutionMode.Full ? full
                : full[first..(settings.Options.Mode == ConvolutionMode.Valid ? Math.Max(values.Length, taps.Length) : first + values.Length)];
        }
        catch (Exception refusal) when (refusal is OverflowException or ArgumentException)
        {
            string cause = refusal is ArgumentException argument ? Spelling.Of(argument) : "an output does not fit in 64 bits; leave out --exact";
            throw new DataFileException($"{signal.Path} and {kernel.Path}", cause, refusal);
        }
    }

    /// <summary>Fails now if the result could not be written later.</summary>
    public static void Check(OutputFile file)
    {
        if (file.Format is not (FileFormat.Npy or >= FileFormat.CommaText))
        {
            throw new DataFileException(file.Path, "--exact gives integers of 64 bits; write .npy or text");
        }

        AtomicFile.Probe(file.Path);
    }

    public static void Write(OutputFile file, long[] result) => AtomicFile.Write(file.Path, stream =>
    {
        if (file.Format == FileFormat.Npy)
        {
            NpyWriter.Write(stream, result);
            return;
        }

        using StreamWriter text = new(stream, leaveOpen: true) { NewLine = "\n" };
        Write(text, result);
    });

    public static void Write(TextWriter text, long[] result) => Array.ForEach(result, value => text.WriteLine(value.ToString(CultureInfo.InvariantCulture)));

    private static long[] Read(DataReader file)
    {
        string? fault = file.Kind is Recording or Picture ? "the samples of recordings and pictures are read as fractions"
            : file.IsComplex ? "it is complex"
            : file.Shape.Count(length => length > 1) > 1 ? $"it is {string.Join('x', file.Shape)}"
            : null;
        NumberArray numbers =
            fault is null ? file.ReadAll().Numbers : throw new DataFileException(file.Path, $"--exact needs one list of integers, but {fault}");
        double[] values = [.. Enumerable.Range(0, numbers.Length).Select(index => numbers[index])];
        int wrong = Array.FindIndex(values, value => !double.IsInteger(value) || Math.Abs(value) >= FirstInexact);
        return wrong < 0 ? Array.ConvertAll(values, value => (long)value) : throw new DataFileException(
            file.Path, FormattableString.Invariant($"--exact needs integers below 2^53, but value {wrong + 1} is {values[wrong]}"));
    }
}
