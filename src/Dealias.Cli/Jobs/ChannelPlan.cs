using System.Numerics;
using System.Runtime.InteropServices;
using Dealias.Cli.Formats;

namespace Dealias.Cli.Jobs;

/// <summary>The library's plan for one channel, whatever its element type, with the copies that interleaved channels need.</summary>
internal abstract class ChannelPlan : IDisposable
{
    public required int[] SignalShape { get; init; }

    public required int[] KernelShape { get; init; }

    public required ConvolutionOptions Options { get; init; }

    public SingleRange Range { get; } = new();

    public abstract long[] OutputShape { get; }

    public abstract long[] PaddedLengths { get; }

    public abstract long WorkspaceBytes { get; }

    public abstract Recipe Recipe { get; }

    public abstract int ElementBytes { get; }

    /// <summary>Plans without allocating. The library has complex numbers only in double precision.</summary>
    /// <exception cref="ArgumentException">The library refuses.</exception>
    public static ChannelPlan Create(int[] signal, int[] kernel, ConvolutionOptions options, bool isComplex, Precision precision) =>
        isComplex ? ChannelPlan<Complex>.Create(signal, kernel, options)
        : precision == Precision.Single ? ChannelPlan<float>.Create(signal, kernel, options)
        : ChannelPlan<double>.Create(signal, kernel, options);

    /// <summary>A plan for the same arrays by other options.</summary>
    /// <returns>Null if the library refuses them.</returns>
    public abstract ChannelPlan? TryWith(ConvolutionOptions options);

    /// <summary>The memory for a dense copy of one channel of an array, if it needs one.</summary>
    public abstract double CopyBytes(double elements, int channels, bool isComplex);

    public abstract void Run(Channel signal, Channel kernel, Channel output, bool correlates, IProgress<double> progress);

    /// <summary>Transforms a kernel once.</summary>
    /// <returns>What convolves a signal with it into an output, until this plan is disposed.</returns>
    public abstract Action<Channel, Channel> Prepare(Channel kernel);

    public abstract TuningTable Tune(TimeSpan budget, IProgress<double> progress);

    public abstract void Dispose();
}

internal sealed class ChannelPlan<T>(ConvolutionPlan<T> plan) : ChannelPlan
    where T : unmanaged, INumberBase<T>
{
    private readonly List<PreparedKernel<T>> _prepared = [];
    private T[]? _signal;
    private T[]? _kernel;
    private T[]? _output;

    public override long[] OutputShape => [.. plan.OutputShape];

    public override long[] PaddedLengths => [.. plan.PaddedLengths];

    public override long WorkspaceBytes => plan.WorkspaceBytes;

    public override Recipe Recipe => plan.Recipe;

    public override unsafe int ElementBytes => sizeof(T);

    public static ChannelPlan Create(int[] signal, int[] kernel, ConvolutionOptions options) =>
        new ChannelPlan<T>(new ConvolutionPlan<T>(signal, kernel, options))
        {
            SignalShape = signal,
            KernelShape = kernel,
            Options = options,
        };

    public override ChannelPlan? TryWith(ConvolutionOptions options)
    {
        try
        {
            return Create(SignalShape, KernelShape, options);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    public override double CopyBytes(double elements, int channels, bool isComplex) =>
        Channel.IsDense<T>(channels, isComplex) ? 0 : elements * ElementBytes;

    public override void Run(Channel signal, Channel kernel, Channel output, bool correlates, IProgress<double> progress)
    {
        Span<T> result = output.Dense(ref _output);
        if (correlates)
        {
            plan.Correlate(Load(signal, 0, ref _signal), Load(kernel, 1, ref _kernel), result, CancellationToken.None, progress);
        }
        else
        {
            plan.Convolve(Load(signal, 0, ref _signal), Load(kernel, 1, ref _kernel), result, CancellationToken.None, progress);
        }

        Store(output, result);
    }

    public override Action<Channel, Channel> Prepare(Channel kernel)
    {
        PreparedKernel<T> prepared = plan.Prepare(Load(kernel, 1, ref _kernel));
        _prepared.Add(prepared);
        return (signal, output) =>
        {
            Span<T> result = output.Dense(ref _output);
            prepared.Convolve(Load(signal, 0, ref _signal), result);
            Store(output, result);
        };
    }

    public override TuningTable Tune(TimeSpan budget, IProgress<double> progress) =>
        ConvolutionTuner.Tune<T>(SignalShape, KernelShape, budget, Options, progress);

    public override void Dispose()
    {
        _prepared.ForEach(prepared => prepared.Dispose());
        plan.Dispose();
    }

    private ReadOnlySpan<T> Load(Channel channel, int input, ref T[]? copy)
    {
        if (typeof(T) == typeof(float))
        {
            Range.SeeInput(input, channel);
        }

        return channel.Load(ref copy);
    }

    private void Store(Channel output, ReadOnlySpan<T> result)
    {
        Range.SeeResult(typeof(T) == typeof(float) ? MemoryMarshal.Cast<T, float>(result) : []);
        output.Store(result);
    }
}
