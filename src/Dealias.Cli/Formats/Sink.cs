namespace Dealias.Cli.Formats;

/// <summary>Where a reader puts each value once, in any order. It tells how far that has come, and notes what single precision cannot hold.</summary>
internal sealed class Sink(NumberArray numbers, IProgress<double>? progress)
{
    private const int ReportEvery = 1 << 16;

    private int _count;

    public NumberArray Numbers => numbers;

    public int Length => numbers.Length;

    public void Set(int index, double value)
    {
        numbers[index] = value;
        if (Math.Abs(value) > numbers.Original.Peak)
        {
            numbers.Original = numbers.Original.With(value);
        }

        if (++_count % ReportEvery == 0)
        {
            progress?.Report((double)_count / Length);
        }
    }

    public void Set(int start, ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            Set(start++, value);
        }
    }

    /// <summary>Sets all the values in order, from what fills a chunk of some length at a time, given where that starts.</summary>
    public void SetInChunks(int length, Action<int, Span<double>> fill)
    {
        double[] buffer = new double[Math.Min(length, Length)];
        for (long start = 0; start < Length; start += buffer.Length)
        {
            Span<double> chunk = buffer.AsSpan(0, (int)Math.Min(buffer.Length, Length - start));
            fill((int)start, chunk);
            Set((int)start, chunk);
        }
    }
}
