using System.CommandLine;
using Dealias.Cli.Formats;
using Dealias.Cli.Formats.Text;
using Dealias.Cli.Jobs;

namespace Dealias.Cli.Commands;

/// <summary><c>dealias convolve</c> and <c>dealias correlate</c>.</summary>
internal sealed class ConvolveCommand : JobCommand
{
    private readonly Option<string?> _output =
        Flags.File("--output", "FILE", "Write .npy, .wav, .png or text; by default, print text", "-o");
    private readonly Option<string?> _table = TableFlag();
    private readonly Option<bool> _normalize = Flags.Switch("--normalize", "Scale the result to a peak of 1");
    private readonly Option<bool> _normalizeKernel = Flags.Switch("--normalize-kernel", "Scale the kernel to sum to 1");
    private readonly bool _correlates;

    public ConvolveCommand(Terminal terminal, bool correlates)
        : base(
            correlates ? "correlate" : "convolve",
            correlates ? "Correlate two files: convolve with the kernel reversed and conjugated" : "Convolve two files",
            "A file: .npy, .wav, .png, .jpg, .csv, .tsv, .txt or .dat",
            terminal)
    {
        _correlates = correlates;
        Options.Insert(0, _output);
        AddOptions(_table, _normalize, _normalizeKernel);
    }

    public override string[] Examples => _correlates
        ? ["correlate recording.wav chirp.wav --mode valid -o lags.npy", "correlate photo.png sobel.csv --mode same -o edges.npy"]
        : [
            "convolve speech.wav room.wav --normalize -o wet.wav",
            "convolve photo.jpg psf.png --mode same --boundary mirror --normalize-kernel -o blurred.png",
            "convolve signal.txt kernel.txt",
        ];

    protected override void Run(ParseResult line, string signal, string kernel)
    {
        JobSettings settings = Settings(line, line.GetValue(_table)) with
        {
            Correlates = _correlates,
            NormalizesKernel = line.GetValue(_normalizeKernel),
        };
        string? path = line.GetValue(_output);
        using var bar = new ProgressBar(Terminal, "Reading");
        using DataReader signalFile = DataFile.Open(signal);
        using DataReader kernelFile = DataFile.Open(kernel);
        var pairing = new Pairing(Operand.Of(signalFile), Operand.Of(kernelFile));
        using var job = Job.For(pairing, settings);
        if (path is not null)
        {
            DataFile.CheckWritable(path, job.ResultShape, pairing.IsComplex, pairing.ResultKind);
        }

        job.FitInto(MemoryLimit.AvailableBytes);
        BlockedArray result = job.Run(signalFile, kernelFile, bar);
        if (line.GetValue(_normalize))
        {
            var levels = new Levels(pairing.IsComplex, pairing.Channels, pairing.Colours);
            result = levels.Divided(result, levels.Peak(new Pass(result, bar, "Finding the peak").Array));
        }

        // Windows cannot replace an input that is still open.
        var last = new Pass(result, bar, "Writing", whenDone: () => Array.ForEach([signalFile, kernelFile], file => file.Dispose()))
        {
            Range = pairing.IsComplex && settings.Precision == Precision.Single ? job.Plan.Range : null,
        };
        if (path is null)
        {
            bar.Dispose();
            Terminal.Print(output => TableWriter.Write(output, last.Array, settings.Precision));
        }
        else
        {
            long clipped = DataFile.Write(path, last.Array, settings.Precision);
            bar.Dispose();
            Warn(path, clipped, last.NonFiniteCount);
        }

        if (job.Plan.Range.Loss is { } loss)
        {
            Terminal.Say($"warning: {loss} in single precision; try --precision double");
        }
    }

    private void Warn(string path, long clipped, long nonFinite)
    {
        FileFormat format = DataFile.FormatOf(path);
        if (nonFinite > 0 && format is FileFormat.Png or FileFormat.Wav)
        {
            string fate = format == FileFormat.Png ? "; NaN was written as 0" : "";
            Terminal.Say($"warning: {path}: {Samples(nonFinite)} NaN or infinite{fate}");
        }

        if (clipped > 0)
        {
            Terminal.Say($"warning: {path}: {Samples(clipped)} clipped to [0, 1]; try --normalize-kernel, --normalize or .npy");
        }

        static string Samples(long count) => count == 1 ? "1 sample was" : $"{count} samples were";
    }
}
