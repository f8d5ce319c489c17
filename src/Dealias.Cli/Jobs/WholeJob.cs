using Dealias.Cli.Formats;
using Dealias.Cli.Formats.Pictures;

namespace Dealias.Cli.Jobs;

/// <summary>Convolves arrays that are held in memory, a channel at a time.</summary>
internal sealed class WholeJob(Pairing pairing, JobSettings settings)
    : Job(pairing, settings, pairing.PlaneOf(pairing.Signal), pairing.PlaneOf(pairing.Kernel), settings.Options)
{
    public override long[] ResultShape => Pairing.ResultShape(Plan.OutputShape);

    public override double ArrayBytes =>
        Pairing.Signal.Bytes + Pairing.Kernel.Bytes + CopyBytes(Pairing.Signal) + CopyBytes(Pairing.Kernel)
        + (Pairing.Signal.HasAlpha ? Pairing.Kernel.Bytes : 0)
        + (Operand.Count(ResultShape) * (Pairing.IsComplex ? 2 : 1) * sizeof(double))
        + Plan.CopyBytes(Operand.Count(Plan.OutputShape), Pairing.Channels, Pairing.IsComplex);

    public override BlockedArray Run(DataReader signal, DataReader kernel, IStageProgress progress)
    {
        int length = MemoryLimit.RequireArray(Pairing.Name, ResultShape, Pairing.IsComplex);
        Channel[] kernels = Read(kernel, isKernel: true);
        Channel[] signals = Read(signal, isKernel: false);
        var result = new DataArray([.. ResultShape.Select(axis => (int)axis)], new double[length], Pairing.IsComplex, Pairing.ResultKind);
        Channel Output(int index) => new(result.Values, index, Pairing.Channels, Pairing.IsComplex);
        void Convolve(Channel from, Channel with, int index) =>
            Plan.Run(from, with, Output(index), Settings.Correlates, new Share(progress, index, Pairing.Channels));

        progress.Begin(Settings.Correlates ? "Correlating" : "Convolving");
        for (int colour = 0; colour < Pairing.Colours; colour++)
        {
            Convolve(signals[colour], kernels[colour], colour);
        }

        if (Pairing.Signal.HasAlpha)
        {
            // Many pictures carry an alpha channel that they do not use. They must come out as they would without it.
            Channel opacity = signals[0] with { Index = signals[0].Count - 1 };
            if (opacity.Totals().Sum == opacity.Length)
            {
                MakeOpaque(Output(Pairing.Colours));
            }
            else
            {
                Convolve(opacity, Footprint(kernels), Pairing.Colours);
                Alpha.Unpremultiply(result);
            }
        }

        return result.InBlocks();
    }

    private static void MakeOpaque(Channel opacity)
    {
        for (int i = 0; i < opacity.Length; i++)
        {
            opacity[i] = 1;
        }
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

    private double CopyBytes(Operand input) =>
        Plan.CopyBytes(Operand.Count(Pairing.PlaneOf(input)), Pairing.ChannelsOf(input), input.IsComplex);

    /// <summary>Reports one channel's progress as its share of the whole.</summary>
    private sealed class Share(IProgress<double> whole, int index, int count) : IProgress<double>
    {
        public void Report(double value) => whole.Report((index + value) / count);
    }
}
