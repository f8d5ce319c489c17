using System.Numerics;

namespace Dealias.Mpi.Checks;

internal sealed class ResultChecks(MpiCommunicator world)
{
    private static readonly ConvolutionOptions _truncated = new() { Mode = ConvolutionMode.Truncated };

    public void RandomShapesMatchOneProcess()
    {
        Random random = new(9);
        ConvolutionMode[] modes = [ConvolutionMode.Full, ConvolutionMode.Same, ConvolutionMode.Valid, ConvolutionMode.Truncated];
        for (int trial = 0; trial < 48; trial++)
        {
            int[] signal = [.. Enumerable.Range(0, random.Next(2, 4)).Select(_ => 0)];
            signal = Array.ConvertAll(signal, _ => random.Next(2, signal.Length == 2 ? 70 : 14));
            ConvolutionMode mode = modes[trial % 4];
            int[] kernel = Array.ConvertAll(signal, length => random.Next(1, mode == ConvolutionMode.Valid ? length : length + 4));
            ConvolutionOptions options = new()
            {
                Mode = mode,
                FftLengths = random.Next(3) > 0 ? null : Array.ConvertAll(signal, _ => random.Next(2, 9)),
                Window = mode != ConvolutionMode.Full || random.Next(3) == 0
                    ? null
                    : Array.ConvertAll(signal, length => random.Next(length / 2, length - 1)..^random.Next(2)),
            };
            Action<MpiCommunicator, int[], int[], ConvolutionOptions>[] checks =
                [Slabs.Check<double>, Slabs.Check<Complex>, Slabs.Check<float>, Slabs.Check<ComplexSingle>];
            checks[trial / 4 % 4](world, signal, kernel, options);
        }
    }

    public void RanksWithNoSlabTakePart()
    {
        Slabs.Check<double>(world, [9, 2, 7], [4, 1, 3], new());
        Slabs.Check<Complex>(world, [21, 5], [3, 2], new());
        Slabs.Check<double>(world, [1, 1, 1], [1, 1, 1], new());
        Slabs.Check<Complex>(world, [1, 40], [1, 9], new());
        Slabs.Check<double>(world, [6, 9, 1], [6, 9, 1], _truncated);
    }

    public void WindowsShiftTheLanes()
    {
        Slabs.Check<Complex>(world, [12, 500], [3, 7], new() { Mode = ConvolutionMode.Same });
        Slabs.Check<double>(world, [12, 300], [5, 30], new() { Window = [2..9, 101..290] });
        Slabs.Check<float>(world, [3, 700], [2, 90], new() { Window = [0..^0, 333..^5] });
    }

    public void ManyRoundsOverlap() => InShortRounds(() =>
    {
        Slabs.Check<Complex>(world, [37, 45, 50], [37, 45, 50], _truncated);
        Slabs.Check<ComplexSingle>(world, [21, 45, 19], [7, 5, 19], new());
        Slabs.Check<double>(world, [301, 515], [301, 515], _truncated);
    });

    public void RanksMayHaveDifferentThreads() => InShortRounds(() =>
    {
        Slabs.Check<double>(world, [60, 41, 64], [60, 41, 64], _truncated with { MaxThreads = 1 + ((world.Rank + 1) % 2) });
        Slabs.Check<Complex>(world, [150, 333], [20, 31], new() { MaxThreads = 2 });
    });

    public void ACapShortensTheRoundsBeforeItChangesTheRecipe()
    {
        const string Axis = "m=16 p=4 q=8 D=8 radices=8*4*4";
        int[] shape = [64, 64, 64];
        ConvolutionOptions options = _truncated with { Recipe = Recipe.Parse($"hybrid scalar; {Axis}; {Axis}; {Axis}") };
        using DistributedConvolutionPlan<Complex> free = new(world, shape, shape, options);
        ConvolutionOptions capped = options with { MaxWorkspaceBytes = free.WorkspaceBytes - (world.Size > 1 ? 1 : 0) };
        using DistributedConvolutionPlan<Complex> plan = new(world, shape, shape, capped);
        Assert.InRange(plan.WorkspaceBytes, 1, capped.MaxWorkspaceBytes.Value);
    }

    public void ARecipeIsFollowed()
    {
        Recipe recipe = Recipe.Parse("hybrid scalar; m=4 p=3 q=5 D=1 radices=1*4; m=6 p=2 q=4 D=2 radices=2*6 in-place");
        using DistributedConvolutionPlan<Complex> plan = new(world, [9, 12], [9, 12], new() { Recipe = recipe });
        Assert.Equal(recipe, plan.Recipe);
        Assert.Equal([20, 24], plan.PaddedLengths);
        Slabs.Check<Complex>(world, [9, 12], [9, 12], _truncated with { Recipe = recipe });
    }

    public void ACapOnOneRankBindsAll()
    {
        int[] shape = [128, 12, 16];
        using DistributedConvolutionPlan<Complex> free = new(world, shape, shape, _truncated);
        long cap = world.Channel.Broadcast(free.WorkspaceBytes, world.Size - 1) - 1;
        ConvolutionOptions options = _truncated with { MaxWorkspaceBytes = world.Rank == world.Size - 1 ? cap : null };
        using DistributedConvolutionPlan<Complex> capped = new(world, shape, shape, options);
        Assert.InRange(capped.WorkspaceBytes, 1, options.MaxWorkspaceBytes ?? long.MaxValue);
        Assert.Equal(world.Channel.BroadcastText(capped.Recipe.ToString(), 0), capped.Recipe.ToString());
        Slabs.Check<Complex>(world, shape, shape, options);
    }

    public void EachGroupOfASplitHasItsOwnPlans()
    {
        using MpiCommunicator half = world.Split(world.Rank % 2);
        using MpiCommunicator adopted = MpiCommunicator.FromHandle(half.Handle);
        Assert.Equal((world.Rank / 2, (world.Size + 1 - (world.Rank % 2)) / 2), (adopted.Rank, adopted.Size));
        Assert.Equal(half.Handle, adopted.Handle);
        Assert.True(world.Handle != 0x44000000 || half.Handle == (int)half.Handle, "MPICH's handle should be its int, widened.");
        Slabs.Check<double>(adopted, [7 + (world.Rank % 2), 9, 5], [3, 4, 5], new());
    }

    public void LongMessagesAreSplit()
    {
        using MpiCommunicator ranks = MpiCommunicator.FromHandle(world.Handle);
        ranks.Channel.MessageBytes = 1001;
        Slabs.Check<Complex>(ranks, [11, 13, 9], [5, 6, 7], new());
    }

    public void AWarmCallAllocatesNothing()
    {
        using DistributedConvolutionPlan<double> plan = new(world, [12, 12, 12], [12, 12, 12], _truncated);
        (double[] input, double[] output) = (new double[plan.SignalSlab.Length], new double[plan.OutputSlab.Length]);
        plan.Convolve(input, input, output);
        long before = GC.GetAllocatedBytesForCurrentThread();
        plan.Convolve(input, input, output);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private void InShortRounds(Action checks)
    {
        (int usual, world.Channel.MessageBytes) = (world.Channel.MessageBytes, 1 << 16);
        checks();
        world.Channel.MessageBytes = usual;
    }
}
