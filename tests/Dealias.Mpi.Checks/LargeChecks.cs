using System.Runtime.InteropServices;

namespace Dealias.Mpi.Checks;

/// <summary>Counts past the range of int. These take about 2 GiB on each of two ranks.</summary>
internal sealed unsafe class LargeChecks(MpiCommunicator world)
{
    public void AMessagePastTwoGibibytesArrivesWhole()
    {
        const int Count = (1 << 28) + 12345;
        Assert.Equal(2, world.Size);
        long* values = (long*)NativeMemory.Alloc(Count, sizeof(long));
        for (int index = 0; world.Rank == 0 && index < Count; index += 8)
        {
            values[index] = index;
        }

        List<nint> requests = [];
        world.Channel.Post(world.Rank == 0, values, (long)Count * sizeof(long), 1 - world.Rank, 0, requests);
        world.Channel.Wait(requests);
        int wrong = 0;
        for (int index = 0; index < Count; index += 8)
        {
            wrong += values[index] == index ? 0 : 1;
        }

        NativeMemory.Free(values);
        Assert.Equal(0, wrong);
    }

    /// <summary>The window keeps the work small, and pages that are never touched take no memory.</summary>
    public void AWholeArrayMayHaveMoreElementsThanAnyArray()
    {
        ConvolutionOptions options = new() { Window = [1298..1300, 0..^0, 1297..1300] };
        using DistributedConvolutionPlan<float> plan = new(world, [1300, 1300, 1300], [1, 2, 1], options);
        (Slab from, Slab to) = (plan.SignalSlab, plan.OutputSlab);
        Assert.Equal(2_197_000_000, world.Sum(from.Length));
        float* signal = (float*)NativeMemory.AllocZeroed((nuint)from.Length, sizeof(float));
        for (int row = 0; row < from.Shape[1]; row++)
        {
            signal[(((1299 * from.Shape[1]) + row) * 1300) + 1299] = from.Start + row;
        }

        float[] output = new float[to.Length];
        plan.Convolve(new ReadOnlySpan<float>(signal, from.Length), [.. Enumerable.Repeat(1f, plan.KernelSlab.Length)], output);
        NativeMemory.Free(signal);
        float[] expected = new float[2 * 1301 * 3];
        for (int row = 1; row <= 1300; row++)
        {
            expected[((1301 + row) * 3) + 2] = row - 1 + (row % 1300);
        }

        Slabs.Match(world, plan.OutputSlab, expected, output, "The corner");
    }
}
