using Dealias.Tests.Checking;

namespace Dealias.Tests.Safety;

/// <summary>Problems whose indices and byte offsets do not fit in 32 bits.</summary>
[Collection(nameof(Alone))]
public sealed class LargeTests
{
    /// <summary>The kernel is the signal's memory from this far in, which saves an array.</summary>
    private const int KernelStart = 1001;

    [LargeTheory]
    [InlineData(1, 1_080_000_001)]
    [InlineData(23_301, 23_303)]
    public void APaddedSizePastTwoToThe31MatchesTheDirectSumAtSampledOutputs(int rows, int columns)
    {
        int length = rows * columns;
        ConvolutionOptions options = new() { Mode = ConvolutionMode.Truncated, MaxWorkspaceBytes = 3L << 30 };
        using ConvolutionPlan<float> plan = new([rows, columns], [rows, columns], options);
        Assert.True(plan.PaddedLengths[0] * plan.PaddedLengths[1] > 1L << 31 && (long)length * sizeof(float) > 1L << 31);

        // The other row's arrays must go before these come.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        (float[] data, float[] output) = (Noise(length + KernelStart), new float[length]);
        plan.Convolve(data.AsSpan(0, length), data.AsSpan(KernelStart), output);

        // By the norm in which errors are stated, each output's share is the tolerance times ‖f‖‖g‖/√N, and ‖f‖² = ‖g‖² = N/12.
        Random random = new(1);
        int[] points =
            [0, columns - 1, length - columns, length - 1, (1 << 29) + 1, .. Enumerable.Range(0, 8).Select(_ => random.Next(length))];
        double[] errors = [.. points.Select(point => output[point] - Sum(data, columns, point / columns, point % columns))];
        Assert.InRange(Math.Sqrt(errors.Average(error => error * error)), 0, Values.Tolerance<float>() * Math.Sqrt(length) / 12);
    }

    /// <summary>Uniform values with mean zero, from the top bits of a linear congruential generator, which is quick enough.</summary>
    private static float[] Noise(int length)
    {
        float[] values = GC.AllocateUninitializedArray<float>(length);
        ulong state = 1;
        foreach (ref float value in values.AsSpan())
        {
            state = (state * 6364136223846793005) + 1442695040888963407;
            value = (int)(state >> 32) / 4294967296f;
        }

        return values;
    }

    private static double Sum(float[] data, int columns, int row, int column)
    {
        double sum = 0;
        for (int kernelRow = 0; kernelRow <= row; kernelRow++)
        {
            (int kernel, int signal) = (KernelStart + (kernelRow * columns), ((row - kernelRow) * columns) + column);
            for (int tap = 0; tap <= column; tap++)
            {
                sum += (double)data[kernel + tap] * data[signal - tap];
            }
        }

        return sum;
    }
}
