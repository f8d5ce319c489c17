using Dealias.Benchmarks.Peers;
using Dealias.Model;

namespace Dealias.Benchmarks.Suite;

/// <summary>A convolution of a size that people have: spread evenly in the logarithm, with a kernel from half as large as the signal up.</summary>
internal sealed record RandomShape(int[] Signal, int[] Kernel, ConvolutionMode Mode)
{
    private static readonly (int Least, int Most)[] _sides = [(100, 500_000), (20, 900), (12, 110)];
    private static readonly ConvolutionMode[] _modes = [ConvolutionMode.Full, ConvolutionMode.Same, ConvolutionMode.Truncated, ConvolutionMode.Circular];

    public ConvolutionOptions Options => new() { Mode = Mode, MaxThreads = 1 };

    /// <summary>What explicit padding transforms: the least even length with no prime above 7 that is free of aliases.</summary>
    public int[] Padded => Mode == ConvolutionMode.Circular ? Signal : [.. Signal.Zip(Kernel, (signal, kernel) =>
        2 * (int)Integers.NextSmooth((signal + (Mode == ConvolutionMode.Same ? kernel / 2 : kernel - 1) + 1) / 2))];

    /// <summary>FFTW on the same problem, once it has been seen to agree.</summary>
    public FftwPeer Fftw(Workload<double> ours)
    {
        FftwPeer fftw = new(Padded);
        fftw.Check(ours, Mode == ConvolutionMode.Same ? Array.ConvertAll(Kernel, length => (length - 1) / 2) : null);
        return fftw;
    }

    /// <summary>Shapes in which the ranks and the modes take turns, so that every 12 have each pair once.</summary>
    public static RandomShape[] Draw(int seed, int count)
    {
        Random random = new(seed);
        return [.. Enumerable.Range(0, count).Select(index =>
        {
            (int least, int most) = _sides[index % 3];
            int[] signal = [.. Enumerable.Range(0, 1 + (index % 3)).Select(_ => Between(least, most, random))];
            int[] kernel = random.Next(2) == 0 ? signal : Array.ConvertAll(signal, length => random.Next((length + 1) / 2, length + 1));
            return new RandomShape(signal, kernel, _modes[index % 4]);
        })];
    }

    /// <summary>A number that is spread evenly in the logarithm.</summary>
    public static int Between(double least, double most, Random random) => (int)Math.Round(least * Math.Pow(most / least, random.NextDouble()));

    public override string ToString() => $"{Workload.Name(Signal)} with {Workload.Name(Kernel)}, {Mode}";
}
