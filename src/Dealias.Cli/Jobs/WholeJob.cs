using System.Numerics;
using Dealias.Cli.Formats;
using Dealias.Cli.Formats.Pictures;

namespace Dealias.Cli.Jobs;

/// <summary>Convolves arrays that are held in memory, a channel at a time.</summary>
internal sealed class WholeJob(Pairing pairing, JobSettings settings)
    : Job(pairing, settings, pairing.PlaneOf(pairing.Signal), pairing.PlaneOf(pairing.Kernel), settings.Options)
{
    private readonly MissingValues _missing = new(pairing.IsComplex ? Precision.Double : settings.Precision);

    public override long[] ResultShape => Pairing.ResultShape(Plan.OutputShape);

    /// <summary>A method or a gain is for the whole kernel.</summary>
    public override bool IsSeparable => Pairing.Kernel.Factors is not null && Settings is { Options.Method: ConvolutionMethod.Auto, Gain: null };

    /// <summary>The inputs and the result, copies of a channel in the plan's type, and what opacity, true stereo and missing values take.</summary>
    public override double ArrayBytes
    {
        get
        {
            (double signal, double output) = (Operand.Count(Pairing.PlaneOf(Pairing.Signal)), Operand.Count(Plan.OutputShape));
            double kernel = IsSeparable ? 0 : Operand.Count(Pairing.PlaneOf(Pairing.Kernel));
            double elements = (output * (Pairing.Channels + (Pairing.Routes.Length > Pairing.Colours ? 1 : 0))) + (Settings.SkipsNaN ? signal + output : 0)
                + (Pairing.IsComplex == Pairing.Signal.IsComplex ? 0 : signal) + (
                    Pairing.IsComplex == Pairing.Kernel.IsComplex && KernelHeld == Held ? 0 : kernel);
            return Pairing.Signal.Bytes(Held) + (IsSeparable ? 0 : Pairing.Kernel.Bytes(KernelHeld)) + (Pairing.Signal.HasAlpha ? kernel * sizeof(double) : 0)
                + (elements * Plan.ElementBytes);
        }
    }

    public override BlockedArray Run(DataReader signal, DataReader kernel, IStageProgress progress)
    {
        int length = MemoryLimit.RequireArray(Pairing.Name, ResultShape, Pairing.IsComplex, Held);
        Channel[] kernels = IsSeparable ? [] : Read(kernel, isKernel: true, progress);
        Filter[] filters = IsSeparable ? [Skipping(Plan.Prepare(Pairing.Kernel.Factors!, Settings.Correlates), null)] : Array.ConvertAll(kernels, With);
        Channel input = Read(signal, isKernel: false, progress)[0];
        var result = new DataArray([.. ResultShape.Select(axis => (int)axis)], new NumberArray(length, Held), Pairing.IsComplex, ResultKind);
        Channel output = new(result.Numbers, Pairing.Channels - 1, Pairing.Channels, Pairing.IsComplex);

        progress.Begin(Settings.Correlates ? "Correlating" : "Convolving");
        new Mixer(Pairing.Routes, filters).Run(input, output, progress);
        if (Pairing.Signal.HasAlpha)
        {
            // Many pictures carry an alpha channel that they do not use. They must come out as they would without it.
            Channel opacity = input with { Index = input.Count - 1 };
            if (opacity.Totals().Sum == opacity.Length)
            {
                output.Fill(_ => 1);
            }
            else
            {
                (IsSeparable ? filters[0] : With(Footprint(kernels)))(opacity, output, Share.Of(progress, Pairing.Colours, Pairing.Channels));
                Alpha.Unpremultiply(result);
            }
        }

        return result.InBlocks();
    }

    /// <summary>
    /// The kernel for opacity: |h| / Σ |h|, over all colours. That is h itself for a blur that sums to 1. For any kernel it keeps opacity
    /// within [0, 1], and at 1 inside an opaque region, where h itself would give Σ h: nothing, for an edge detector.
    /// </summary>
    private static Channel Footprint(Channel[] kernels)
    {
        double total = kernels.Sum(kernel => kernel.Totals().Weight);
        double[] weights = new double[kernels[0].Length];
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = total > 0 && double.IsFinite(total) ? kernels.Sum(kernel => kernel[i].Magnitude) / total : 1.0 / weights.Length;
        }

        return new Channel(weights, 0, 1, IsComplex: false);
    }

    private Filter With(Channel kernel) => Skipping(Plan.With(kernel, Settings.Correlates), kernel);

    /// <summary>A filter, as --skip-nan would have it if that is given. One with no kernel of its own sums to 1.</summary>
    private Filter Skipping(Filter filter, Channel? kernel)
    {
        if (!Settings.SkipsNaN || kernel is not { } taps)
        {
            return Settings.SkipsNaN ? _missing.Skipping(filter, (1, 1)) : filter;
        }

        if (Pairing.Axes is { } axes && Pairing.PlaneOf(Pairing.Kernel).Where((_, axis) => !axes.Contains(axis)).Any(length => length > 1))
        {
            throw new DataFileException(Pairing.Kernel.Name, "--skip-nan needs one kernel for all the axes that are not convolved");
        }

        (Complex sum, double weight) = taps.Totals();
        KernelGain.RequireSum(Pairing.Kernel.Name, taps, (sum, weight), "--skip-nan has no sum to scale to");
        return _missing.Skipping(filter, (Settings.Correlates ? Complex.Conjugate(sum) : sum, weight));
    }
}
