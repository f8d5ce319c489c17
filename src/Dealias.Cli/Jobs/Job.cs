using Dealias.Cli.Formats;
using Dealias.Cli.Formats.Fits;
using Dealias.Cli.Formats.Pictures;

namespace Dealias.Cli.Jobs;

/// <summary>A convolution of two inputs. It is planned from their shapes, so that it can be refused before allocating.</summary>
internal abstract class Job : IDisposable
{
    /// <summary>A workspace up to this size is not worth any time to make smaller.</summary>
    private const long SmallWorkspace = 64 << 20;

    protected Job(Pairing pairing, JobSettings settings, long[] signalShape, long[] kernelShape, ConvolutionOptions options)
    {
        (Pairing, Settings) = (pairing, settings);
        try
        {
            Plan = ChannelPlan.Create(Lengths(signalShape), Lengths(kernelShape), options with { Axes = pairing.Axes }, pairing.IsComplex, settings.Precision);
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

    /// <summary>Whether the kernel runs a factor at a time, with plans and little memory of its own.</summary>
    public virtual bool IsSeparable => false;

    /// <summary>What the result stands for. An image of the sky keeps its coordinates.</summary>
    public DataKind ResultKind => Pairing.ResultKind is not Exposure exposure ? Pairing.ResultKind : FitsWriter.Moved(
        exposure,
        [.. Pairing.PlaneOf(Pairing.Signal).Zip(Pairing.PlaneOf(Pairing.Kernel)).Select((lengths, axis) => Pairing.Axes?.Contains(axis) == false ? 0
            : ((lengths.Second - 1) / 2) - Settings.FirstOutput(lengths.First, lengths.Second))]);

    protected JobSettings Settings { get; }

    /// <summary>The precision that arrays are held in. Complex arithmetic is always in double.</summary>
    protected Precision Held => Pairing.IsComplex ? Precision.Double : Settings.Precision;

    /// <summary>A kernel is scaled before it is rounded.</summary>
    protected Precision KernelHeld => Settings.Gain is null ? Held : Precision.Double;

    /// <exception cref="DataFileException">The library refuses these shapes with these options.</exception>
    public static Job For(Pairing pairing, JobSettings settings) =>
        Blocking.For(pairing, settings) is { } blocking ? new StreamedJob(pairing, settings, blocking) : new WholeJob(pairing, settings);

    /// <summary>
    /// Holds a large workspace to a third of the arrays' memory, unless the user has chosen the plan. It is used just once, so faulting its pages
    /// in costs about what a smaller one loses.
    /// </summary>
    public void Economize()
    {
        if (Plan.Options is { Method: ConvolutionMethod.Auto, TuningTable: null })
        {
            Shrink(Math.Max(SmallWorkspace, Math.Max(ArrayBytes / 3, Plan.WorkspaceBytes / 5)));
        }
    }

    /// <summary>Trades speed for a smaller workspace if the job would not fit otherwise.</summary>
    /// <exception cref="DataFileException">It cannot fit.</exception>
    public void FitInto(long availableBytes)
    {
        Shrink(availableBytes - ArrayBytes);
        string what = $"a result of {string.Join('x', ResultShape)} values";
        MemoryLimit.Require(Pairing.Name, what, ArrayBytes + (IsSeparable ? 0 : Plan.WorkspaceBytes), availableBytes);
    }

    /// <summary>Reads the inputs and gives the result. A streamed one is computed each time that its blocks are read.</summary>
    public abstract BlockedArray Run(DataReader signal, DataReader kernel, IStageProgress progress);

    public void Dispose() => Plan.Dispose();

    /// <summary>Reads a whole input, and gives its channels, apart from opacity.</summary>
    protected Channel[] Read(DataReader reader, bool isKernel, IStageProgress progress)
    {
        progress.Begin($"Reading the {(isKernel ? "kernel" : "signal")}");
        Operand input = isKernel ? Pairing.Kernel : Pairing.Signal;
        DataArray array = reader.ReadAll(isKernel ? KernelHeld : Held, progress);
        Alpha.Premultiply(array);
        Channel[] channels =
            [.. Enumerable.Range(0, Pairing.ColoursOf(input)).Select(index => new Channel(array.Numbers, index, Pairing.ChannelsOf(input), input.IsComplex))];
        (isKernel ? Settings.Gain : null)?.Apply(input.Name, channels);
        return channels;
    }

    private void Shrink(double bytes)
    {
        if (bytes > 0 && !IsSeparable && Plan.WorkspaceBytes > bytes && Plan.TryWith(Plan.Options with { MaxWorkspaceBytes = (long)bytes }) is { } smaller)
        {
            Plan.Dispose();
            Plan = smaller;
        }
    }
}
