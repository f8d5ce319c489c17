using System.CommandLine;
using System.Globalization;
using Dealias.Cli.Formats;
using Dealias.Cli.Formats.Text;
using Dealias.Cli.Jobs;

namespace Dealias.Cli.Commands;

/// <summary><c>dealias convolve</c> and <c>dealias correlate</c>.</summary>
internal sealed class ConvolveCommand : JobCommand
{
    private readonly Option<string?> _output =
        Flags.File("--output", "FILE", "Write .npy, .npz, .wav, .flac, .png, .jpg, .tif, .fits or text; by default, print text", "-o");
    private readonly Option<string?> _table = TableFlag();
    private readonly Option<bool> _normalize = Flags.Switch("--normalize", "Scale the result to a peak of 1");
    private readonly Option<bool> _normalizeKernel = Flags.Switch("--normalize-kernel", "Scale each channel of the kernel to sum to 1");
    private readonly Option<KernelGain?> _gain = Flags.Parsed(
        "--kernel-gain",
        "GAIN",
        "Scale all the kernel's channels alike: by a factor, by a level such as -6dB, or until the largest 'sum' or 'energy' is 1",
        "a number, a level such as -6dB, sum or energy",
        KernelGain.Parse);
    private readonly Option<bool> _skipNaN = Flags.Switch("--skip-nan", "Leave out missing values and the outside, and rescale to the kernel's sum");
    private readonly Option<string?> _bits = Flags.Parsed(
        "--bits", "N", "Write whole samples: 16 or 24 for a recording, 8 or 16 for a picture", "8, 16 or 24", word =>
            word is "8" or "16" or "24" ? word : null);
    private readonly Option<bool> _exact = Flags.Switch("--exact", "Take two lists of integers, and give integers with no error");
    private readonly Option<double?> _maxRelativeError = Flags.Positive<double>(
        "--max-relative-error", "E", "Hold each output to this error, over the sum of its terms' sizes", "a number");
    private readonly bool _correlates;

    public ConvolveCommand(Terminal terminal, bool correlates)
        : base(
            correlates ? "correlate" : "convolve",
            correlates ? "Correlate two files: convolve with the kernel reversed and conjugated" : "Convolve two files",
            "A file: NPY, NPZ, WAV, AIFF, FLAC, PNG, JPEG, TIFF, FITS or text; or - for standard input",
            terminal)
    {
        _correlates = correlates;
        Options.Insert(0, _output);
        AddOptions(_table, _normalize, _normalizeKernel, _gain, _skipNaN, _bits, _exact, _maxRelativeError);
    }

    public override string[] Examples => _correlates
        ? ["correlate recording.wav chirp.wav --mode valid -o lags.npy", "correlate photo.png sobel.csv --mode same -o edges.npy"]
        : [
            "convolve speech.wav room.wav --normalize -o wet.wav",
            "convolve photo.jpg psf.png --mode same --boundary mirror --normalize-kernel -o blurred.png",
            "convolve stack.tif gaussian:2 --mode same --precision single -o smooth.tif",
            "convolve weather.csv box:7 --column rain --skip-nan --mode same",
            "convolve signal.txt '[1,2,1]/4'",
        ];

    protected override void Run(ParseResult line, string signal, string kernel)
    {
        JobSettings settings = Settings(line, line.GetValue(_table)) with
        {
            Correlates = _correlates,
            Gain = !line.GetValue(_normalizeKernel) ? line.GetValue(_gain)
                : line.GetValue(_gain) is null ? new(KernelGain.Measure.EachSum)
                : throw new UsageException("--normalize-kernel and --kernel-gain both scale the kernel, so give one"),
            SkipsNaN = line.GetValue(_skipNaN),
        };
        settings = settings with { Options = settings.Options with { MaxRelativeError = line.GetValue(_maxRelativeError) } };
        if (line.GetValue(_exact))
        {
            RunExactly(line, signal, kernel, settings);
            return;
        }

        int? bits = line.GetValue(_bits) is { } word ? int.Parse(word, CultureInfo.InvariantCulture) : null;
        OutputFile? file = line.GetValue(_output) is { } path ? new(path, settings.Precision, bits)
            : bits is null ? null
            : throw new UsageException("--bits is for a file that -o names");
        using var bar = new ProgressBar(Terminal, "Opening");
        Inputs inputs = InputsOf(line, new ReadOptions { AllowsMissing = settings.SkipsNaN, Progress = bar });
        using DataReader signalFile = inputs.OpenSignal(signal);
        using DataReader kernelFile = inputs.OpenKernel(kernel, Operand.Of(signalFile));
        var pairing = new Pairing(Operand.Of(signalFile), Operand.Of(kernelFile), inputs.Axes);
        using var job = Job.For(pairing, settings);
        file?.Check(job.ResultShape, pairing.IsComplex, job.ResultKind);

        job.Economize();
        job.FitInto(MemoryLimit.AvailableBytes);
        BlockedArray result = job.Run(signalFile, kernelFile, bar);
        if (line.GetValue(_normalize))
        {
            var levels = new Levels(pairing.IsComplex, pairing.Channels, pairing.Colours);
            result = levels.Divided(result, levels.Peak(new Pass(result, bar, "Finding the peak").Array));
        }

        // Windows cannot replace an input that is still open.
        var last = new Pass(result, bar, "Writing", whenDone: () => Array.ForEach([signalFile, kernelFile], input => input.Dispose()))
        {
            Range = pairing.IsComplex && settings.Precision == Precision.Single ? job.Plan.Range : null,
        };
        long clipped = file?.Write(last.Array) ?? 0;
        bar.Dispose();
        if (file is null)
        {
            Terminal.Print(output => TableWriter.Write(output, last.Array, settings.Precision));
        }

        Warn(signalFile);
        Warn(kernelFile);
        if (file is not null)
        {
            Warn(file, result, clipped, last.NonFiniteCount);
        }

        if (job.Plan.Range.Loss is { } loss)
        {
            Terminal.Say($"warning: {loss} in single precision; try --precision double");
        }
    }

    private void RunExactly(ParseResult line, string signal, string kernel, JobSettings settings)
    {
        string? other = settings.Options.Mode == ConvolutionMode.Circular ? "--mode circular" : Options
            .FirstOrDefault(flag => line.GetResult(flag) is { Implicit: false } && flag.Name is not ("--exact" or "--output" or "--mode" or "--column"))?.Name;
        OutputFile? file = other is not null ? throw new UsageException($"--exact does not go with {other}")
            : line.GetValue(_output) is { } path ? new(path, settings.Precision) : null;
        Inputs inputs = InputsOf(line, new ReadOptions());
        long[] result;
        if (file is not null)
        {
            ExactJob.Check(file);
        }

        using (DataReader signalFile = inputs.OpenSignal(signal), kernelFile = inputs.OpenKernel(kernel, Operand.Of(signalFile)))
        {
            result = ExactJob.Run(signalFile, kernelFile, settings);
            Warn(signalFile);
            Warn(kernelFile);
        }

        if (file is null)
        {
            Terminal.Print(output => ExactJob.Write(output, result));
        }
        else
        {
            ExactJob.Write(file, result);
        }
    }

    private void Warn(OutputFile file, BlockedArray result, long clipped, long nonFinite)
    {
        if (nonFinite > 0 && (file.IsSound || file.HasWholeSamples))
        {
            Terminal.Say($"warning: {file.Path}: {Samples(nonFinite)} NaN or infinite{(file.HasWholeSamples ? "; NaN was written as 0" : "")}");
        }

        if (clipped > 0)
        {
            string advice = file.IsSound ? "[-1, 1]; try --normalize or --kernel-gain" : "[0, 1]; try --normalize-kernel, --normalize or .npy";
            Terminal.Say($"warning: {file.Path}: {Samples(clipped)} clipped to {advice}");
        }

        if (file.Format == FileFormat.Jpeg && result.Shape is [_, _, 2 or 4])
        {
            Terminal.Say($"warning: {file.Path}: JPEG has no opacity, so that channel was left out");
        }

        static string Samples(long count) => count == 1 ? "1 sample was" : $"{count} samples were";
    }
}
