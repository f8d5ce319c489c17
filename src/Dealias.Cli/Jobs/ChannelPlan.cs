using System.Numerics;
using System.Numerics.Tensors;
using Dealias.Cli.Formats;

namespace Dealias.Cli.Jobs;

/// <summary>The library's plan for one channel, whatever its element type, with the copies that channels of another type need.</summary>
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

    /// <summary>Plans without allocating. Complex arithmetic is always in double precision.</summary>
    /// <exception cref="ArgumentException">The library refuses.</exception>
    public static ChannelPlan Create(int[] signal, int[] kernel, ConvolutionOptions options, bool isComplex, Precision precision) =>
        isComplex ? ChannelPlan<Complex>.Create(signal, kernel, options)
        : precision == Precision.Single ? ChannelPlan<float>.Create(signal, kernel, options)
        : ChannelPlan<double>.Create(signal, kernel, options);

    /// <summary>A plan for the same arrays by other options.</summary>
    /// <returns>Null if the library refuses them.</returns>
    public abstract ChannelPlan? TryWith(ConvolutionOptions options);

    /// <summary>A filter that transforms its kernel in each call. Filters last until this plan is disposed.</summary>
    public abstract Filter With(Channel kernel, bool correlates);

    /// <summary>One that convolves, and transforms it once.</summary>
    public abstract Filter Prepare(Channel kernel);

    /// <summary>One for a separable kernel.</summary>
    public abstract Filter Prepare(double[][] factors, bool correlates);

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

    public override Filter With(Channel kernel, bool correlates) => (signal, output, progress) =>
    {
        TensorSpan<T> f = Load(signal, 0, SignalShape, ref _signal), g = Load(kernel, 1, KernelShape, ref _kernel), h =
            output.View(plan.OutputShape, ref _output);
        if (correlates)
        {
            plan.Correlate(f, g, h, CancellationToken.None, progress);
        }
        else
        {
            plan.Convolve(f, g, h, CancellationToken.None, progress);
        }

        Store(output);
    };

    public override Filter Prepare(Channel kernel)
    {
        var taps = new T[kernel.Length];
        Load(kernel, 1, KernelShape, ref _kernel).FlattenTo(taps);
        return Of(plan.Prepare(taps), correlates: false);
    }

    public override Filter Prepare(double[][] factors, bool correlates) =>
        Of(plan.PrepareSeparable(Array.ConvertAll(factors, factor => Array.ConvertAll(factor, T.CreateTruncating))), correlates);

    public override TuningTable Tune(TimeSpan budget, IProgress<double> progress) =>
        ConvolutionTuner.Tune<T>(SignalShape, KernelShape, budget, Options, progress);

    public override void Dispose()
    {
        _prepared.ForEach(prepared => prepared.Dispose());
        plan.Dispose();
    }

    private Filter Of(PreparedKernel<T> prepared, bool correlates)
    {
        _prepared.Add(prepared);
        return (signal, output, progress) =>
        {
            TensorSpan<T> f = Load(signal, 0, SignalShape, ref _signal), h = output.View(plan.OutputShape, ref _output);
            if (correlates)
            {
                prepared.Correlate(f, h, CancellationToken.None, progress);
            }
            else
            {
                prepared.Convolve(f, h, CancellationToken.None, progress);
            }

            Store(output);
        };
    }

    private TensorSpan<T> Load(Channel channel, int input, int[] shape, ref T[]? copy)
    {
        if (typeof(T) == typeof(float))
        {
            Range.SeeInput(input, channel);
        }

        TensorSpan<T> view = channel.View(shape, ref copy);
        channel.CopyTo(copy);
        return view;
    }

    private void Store(Channel output)
    {
        output.CopyFrom(_output);
        if (typeof(T) == typeof(float))
        {
            Range.SeeResult(output);
        }
    }
}
