namespace Dealias.Cli.Jobs;

/// <summary>Convolves a channel with some kernel, into another.</summary>
internal delegate void Filter(Channel signal, Channel output, IProgress<double>? progress);

/// <summary>Makes each channel of a result from those of the signal, by a filter for each of the kernel's.</summary>
internal sealed class Mixer(Route[] routes, Filter[] filters)
{
    private Channel? _term;

    /// <param name="signal">Any channel of the signal.</param>
    /// <param name="output">Any channel of the result.</param>
    /// <param name="progress">Hears of the colours' share of all the channels.</param>
    public void Run(Channel signal, Channel output, IProgress<double>? progress)
    {
        foreach ((int index, Route route) in routes.Index())
        {
            (Channel sum, bool adds) = (output with { Index = route.Output }, index > route.Output);
            Channel target = adds ? _term ??= sum.Blank() : sum;
            filters[route.Kernel](signal with { Index = route.Signal }, target, Share.Of(progress, index, Math.Max(routes.Length, output.Count)));
            if (adds)
            {
                sum.Fill(i => sum[i] + target[i]);
            }
        }
    }
}

/// <summary>Reports one step's progress as its share of the whole.</summary>
internal sealed class Share(IProgress<double> whole, int index, int count) : IProgress<double>
{
    public static Share? Of(IProgress<double>? whole, int index, int count) => whole is null ? null : new(whole, index, count);

    public void Report(double value) => whole.Report((index + value) / count);
}
