using System.Numerics;
using Dealias.Cli.Formats;
using Dealias.Cli.Formats.Pictures;

namespace Dealias.Cli.Jobs;

/// <summary>A convolution of two inputs. It is planned from their shapes, so that it can be refused before allocating.</summary>
internal abstract class Job : IDisposable
{
    // A sum this small beside Σ |h| is what rounding leaves of zero, even in a kernel that was stored in single precision.
    private const double VanishingSum = 1e-7;

    protected Job(Pairing pairing, JobSettings settings, long[] signalShape, long[] kernelShape, ConvolutionOptions options)
    {
        (Pairing, Settings) = (pairing, settings);
        try
        {
            Plan = ChannelPlan.Create(Lengths(signalShape), Lengths(kernelShape), options, pairing.IsComplex, settings.Precision);
        }
        catch (ArgumentException refusal)
        {
            throw new DataFileException(pairing.Name, Spelling.Of(refusal), refusal);
        }

        int[] Lengths(long[] shape) => shape.Max() <= int.MaxValue
            ? [.. shape.Select(length => (int)length)]
            : throw new DataFileException(pairing.Name, $"a length of {shape.Max()} is over the limit of {int.MaxValue}");
    }

    public Pairing Pairing { get; }

    /// <summary>The plan for one channel: of the whole arrays, or of one block of a stream.</summary>
    public ChannelPlan Plan { get; private set; }

    public abstract long[] ResultShape { get; }

    /// <summary>The memory that the job takes beside the plan's workspace.</summary>
    public abstract double ArrayBytes { get; }

    protected JobSettings Settings { get; }

    /// <exception cref="DataFileException">The library refuses these shapes with these options.</exception>
    public static Job For(Pairing pairing, JobSettings settings) =>
        Blocking.For(pairing, settings) is { } blocking ? new StreamedJob(pairing, settings, blocking) : new WholeJob(pairing, settings);

    /// <summary>Trades speed for a smaller workspace if the job would not fit otherwise.</summary>
    /// <exception cref="DataFileException">It cannot fit.</exception>
    public void FitInto(long availableBytes)
    {
        double room = availableBytes - ArrayBytes;
        if (room > 0 && Plan.WorkspaceBytes > room && Plan.TryWith(Plan.Options with { MaxWorkspaceBytes = (long)room }) is { } smaller)
        {
            Plan.Dispose();
            Plan = smaller;
        }

        string what = $"a result of {string.Join('x', ResultShape)} values";
        MemoryLimit.Require(Pairing.Name, what, ArrayBytes + Plan.WorkspaceBytes, availableBytes);
    }

    /// <summary>Reads the inputs and gives the result. A streamed one is computed each time that its blocks are read.</summary>
    public abstract BlockedArray Run(DataReader signal, DataReader kernel, IStageProgress progress);

    public void Dispose() => Plan.Dispose();

    /// <summary>Reads a whole input, and gives the channel of it that goes into each colour of the result.</summary>
    protected Channel[] Read(DataReader reader, bool isKernel)
    {
        DataArray array = reader.ReadAll();
        Alpha.Premultiply(array);
        Channel[] channels = Pairing.Sources(isKernel ? Pairing.Kernel : Pairing.Signal, array.Values);
        if (isKernel && Settings.NormalizesKernel)
        {
            foreach (Channel channel in channels.Distinct())
            {
                Normalize(channel);
            }
        }

        return channels;
    }

    private void Normalize(Channel kernel)
    {
        (Complex sum, double weight) = kernel.Totals();
        if (!(sum.Magnitude > VanishingSum * weight))
        {
            string which = kernel.Count == 1 ? "it" : $"its channel {kernel.Index + 1}";
            string fault = double.IsFinite(weight) ? "sums to 0" : "has no finite sum";
            throw new DataFileException(Pairing.Kernel.Name, $"{which} {fault}, so --normalize-kernel cannot make it sum to 1");
        }

        for (int i = 0; i < kernel.Length; i++)
        {
            kernel[i] /= sum;
        }
    }
}
