using Dealias.Cli.Formats;

namespace Dealias.Cli.Jobs;

/// <summary>One reading of a result from end to end, as a stage of the progress.</summary>
internal sealed class Pass(BlockedArray source, IStageProgress progress, string stage, Action? whenDone = null)
{
    /// <summary>The result, to be read once.</summary>
    public BlockedArray Array => source with { Blocks = Blocks() };

    /// <summary>How many of the values read were NaN or infinite.</summary>
    public long NonFiniteCount { get; private set; }

    /// <summary>What is to see the values, if they have yet to be rounded to single precision.</summary>
    public SingleRange? Range { get; init; }

    private static int CountNonFinite(ReadOnlySpan<double> values)
    {
        int count = 0;
        foreach (double value in values)
        {
            count += double.IsFinite(value) ? 0 : 1;
        }

        return count;
    }

    private IEnumerable<ReadOnlyMemory<double>> Blocks()
    {
        progress.Begin(stage);
        double total = Operand.Count(source.Shape) * (source.IsComplex ? 2 : 1);
        long done = 0;
        foreach (ReadOnlyMemory<double> block in source.Blocks)
        {
            NonFiniteCount += CountNonFinite(block.Span);
            Range?.SeeResult(block.Span);
            yield return block;
            done += block.Length;
            progress.Report(done / total);
        }

        whenDone?.Invoke();
    }
}
