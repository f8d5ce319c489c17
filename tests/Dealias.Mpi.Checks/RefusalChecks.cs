using System.Numerics;

namespace Dealias.Mpi.Checks;

/// <summary>Most faults here are made by the last rank alone, and must be thrown by all.</summary>
internal sealed class RefusalChecks(MpiCommunicator world)
{
    private readonly bool _isCulprit = world.Rank == world.Size - 1;

    public void BadShapesAreRefused()
    {
        Refused("2 or 3 axes", () => Plan(_isCulprit ? [8] : [8, 8]));
        Refused("at least 1", () => Plan(_isCulprit ? [8, 0] : [8, 8]));
        Refused("as many axes", () => Plan(_isCulprit ? [8, 8, 8] : [8, 8]));
        Refused("from 1 to 64", () => new DistributedHermitianPlan(world, [8, 8], degree: _isCulprit ? 0 : 2).Dispose());
        Refused("a slab can have at most 2147483647", () => new DistributedHermitianPlan(world, [4096, 4096, 4096]).Dispose());
        Refused("an axis can have at most", () => Plan([int.MaxValue, 1]));
        Assert.Throws<NotSupportedException>(() => new DistributedConvolutionPlan<int>(world, [8, 8], [8, 8]));
    }

    public void OptionsThatAreNotHonouredAreRefused()
    {
        (string, ConvolutionOptions)[] cases =
        [
            ("Mode is Circular", new() { Mode = ConvolutionMode.Circular }),
            ("Boundary is Edge", new() { Boundary = ConvolutionBoundary.Edge }),
            ("Axes is", new() { Axes = [0] }),
            ("Auto or RightAngle", new() { Method = ConvolutionMethod.Direct }),
            ("MaxThreads", new() { MaxThreads = 0 }),
            ("the least that would do on all", new() { MaxWorkspaceBytes = 100 }),
        ];
        foreach ((string cause, ConvolutionOptions options) in cases)
        {
            Refused(cause, () => Plan([8, 8], _isCulprit ? options : null));
        }

        Recipe recipe = Recipe.Parse("right-angle scalar; m=2 p=1 q=1 D=1 radices=2; m=2 p=1 q=1 D=1 radices=1*2");
        Refused("cannot serve", () => Plan([8, 8], new() { Recipe = recipe }));
    }

    public void TheLeastCapThatIsNamedServes()
    {
        string message = Assert.Throws<ArgumentException>(() => Plan([64, 40], new() { MaxWorkspaceBytes = 100 })).Message;
        long least = long.Parse(string.Concat(message.Where(char.IsAsciiDigit)), null);
        Plan([64, 40], new() { MaxWorkspaceBytes = least });
        Refused($"{least}", () => Plan([64, 40], new() { MaxWorkspaceBytes = least - 1 }));
    }

    public void RanksMustWantTheSame()
    {
        if (world.Size > 1)
        {
            Refused("should be the same", () => Plan(_isCulprit ? [8, 9] : [8, 8]));
            Refused("should be the same", () => Plan([8, 8], _isCulprit ? new() { Mode = ConvolutionMode.Same } : null));
            using DistributedConvolutionPlan<double> first = new(world, [4, 4], [4, 4]), second = new(world, [4, 4], [4, 4]);
            Assert.Contains("different plans", Assert.Throws<InvalidOperationException>(() => Call(_isCulprit ? first : second)).Message);
            Assert.Contains("Sum and Max", Assert.Throws<InvalidOperationException>(() => _isCulprit ? world.Sum(1) : world.Max(1)).Message);
        }
    }

    public void BadSlabsAreRefusedAndThePlanGoesOn()
    {
        using DistributedConvolutionPlan<double> plan = new(world, [4, 8, 4], [1, 1, 1]);
        (double[] signal, double[] kernel) =
            (Values.Random<double>(plan.SignalSlab.Length, new Random(1)), [.. Enumerable.Repeat(2.0, plan.KernelSlab.Length)]);
        double[] room = new double[signal.Length + 1];
        Refused("The output has", () => plan.Convolve(signal, kernel, room.AsSpan(_isCulprit ? 0 : 1)));
        Refused("overlaps signal", () => plan.Convolve(_isCulprit ? room.AsSpan(0, signal.Length) : signal, kernel, room.AsSpan(1)));
        plan.Convolve(signal, kernel, room.AsSpan(1));
        Assert.Equal(signal.Select(value => 2 * value), room[1..], (a, b) => Math.Abs(a - b) < 1e-14);
    }

    public void BadFieldsAreRefused()
    {
        using DistributedHermitianPlan plan = new(world, [6, 8, 6]);
        (double[] field, var modes) = (new double[plan.FieldSlab.Length], new Complex[plan.OutputSlab.Length]);
        Refused("field", () => plan.ToModes(_isCulprit ? new double[1] : field, modes));
        Refused("modes", () => plan.ToField(_isCulprit ? new Complex[1] : modes, field));
        Refused("modes", () => plan.Symmetrize(_isCulprit ? new Complex[1] : modes));
        Refused("axis", () => plan.Wavenumbers(3));
    }

    public void BadWholesAreRefused()
    {
        using DistributedConvolutionPlan<double> plan = new(world, [3, 8, 2], [1, 1, 1]);
        double[] part = new double[plan.SignalSlab.Length];
        Refused("The whole has 47 elements, but the plan needs 48", () => world.Gather<double>(plan.SignalSlab, part, new double[47]));
        Refused("The part has", () => world.Scatter<double>(plan.SignalSlab, new double[48], _isCulprit ? [] : part));
        Refused("The root should be", () => world.Gather<double>(plan.SignalSlab, part, new double[48], _isCulprit ? world.Size : 0));
    }

    public void ADisposedKernelIsRefused()
    {
        using DistributedConvolutionPlan<double> plan = new(world, [4, 4], [4, 4]);
        using DistributedPreparedKernel<double> kernel = plan.Prepare(new double[plan.KernelSlab.Length]);
        Refused("The kernel has", () => plan.Prepare(new double[plan.KernelSlab.Length + (_isCulprit ? 1 : 0)]).Dispose());
        if (_isCulprit)
        {
            kernel.Dispose();
        }

        (double[] signal, double[] output) = (new double[plan.SignalSlab.Length], new double[plan.OutputSlab.Length]);
        Assert.Contains("disposed", Assert.ThrowsAny<InvalidOperationException>(() => kernel.Convolve(signal, output)).Message);
    }

    public void BadListsAreRefused()
    {
        using DistributedHermitianPlan plan = new(world, [6, 8, 6], 1, 2);
        (var a, var b) = (new Complex[plan.OutputSlab.Length], new Complex[plan.OutputSlab.Length]);
        Refused("The list of inputs", () => plan.Convolve(_isCulprit ? [a, a] : [a], [a, b], default(Unreached)));
        Refused("inputs[0] is null", () => plan.Convolve([_isCulprit ? default(Operand<Complex>) : a], [a, b], default(Unreached)));
        Refused("outputs[1] overlaps outputs[0]", () => plan.Convolve([a], [b, _isCulprit ? b : a], default(Unreached)));
        Assert.Contains("needs a multiplier", Assert.Throws<InvalidOperationException>(() => plan.Convolve([a], b)).Message);
    }

    public void WhatIsDisposedIsRefused()
    {
        MpiCommunicator ranks = world.Split(0);
        using DistributedConvolutionPlan<double> plan = new(ranks, [4, 4], [4, 4]), other = new(ranks, [4, 4], [4, 4]);
        if (_isCulprit)
        {
            plan.Dispose();
        }

        Assert.Contains("disposed", Assert.ThrowsAny<InvalidOperationException>(() => Call(plan)).Message);
        ranks.Dispose();
        Assert.Throws<ObjectDisposedException>(() => Call(other));
    }

    public void AFailedAllocationOnOneRankThrowsOnAllAndLeaksNothing()
    {
        // Several groups, and an output that is an input, so that the call allocates too.
        ConvolutionOptions options = new()
        {
            Mode = ConvolutionMode.Truncated,
            Recipe = Recipe.Parse("right-angle scalar; m=4 p=2 q=2 D=1 radices=1*4; m=8 p=1 q=2 D=2 radices=2*8"),
        };
        int requests;
        using (CountingAllocator memory = new())
        {
            Use();
            requests = world.Channel.Broadcast(memory.Requests, world.Size - 1);
        }

        for (int refused = 1; refused <= requests; refused++)
        {
            using CountingAllocator memory = new() { Refused = _isCulprit ? refused : 0 };
            Exception error = Assert.ThrowsAny<Exception>(Use);
            Assert.True(_isCulprit ? error is OutOfMemoryException : error is InvalidOperationException, error.ToString());
            Assert.Equal((refused, 0), (refused, memory.LiveBuffers));
        }

        void Use()
        {
            using DistributedConvolutionPlan<double> plan = new(world, [8, 8], [8, 8], options);
            double[] slab = new double[plan.SignalSlab.Length];
            plan.Convolve(slab, slab, slab);
        }
    }

    public void BadCommunicatorsAreRefused()
    {
        Refused("color", () => world.Split(_isCulprit ? -1 : 0).Dispose());
        Refused("handle is null", () => MpiCommunicator.FromHandle(0).Dispose());
        Refused("handle is null", () => MpiCommunicator.FromHandle(MpiLibrary.Current.Null).Dispose());
        Assert.Throws<ArgumentNullException>(() => new DistributedHermitianPlan(null!, [8, 8]));
    }

    private static void Refused(string cause, Action action) => Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(action).Message);

    private static void Call(DistributedConvolutionPlan<double> plan) =>
        plan.Convolve(new double[plan.SignalSlab.Length], new double[plan.KernelSlab.Length], new double[plan.OutputSlab.Length]);

    private void Plan(int[] shape, ConvolutionOptions? options = null) =>
        new DistributedConvolutionPlan<double>(world, shape, [3, 3], options).Dispose();

    private readonly struct Unreached : IRealMultiplier
    {
        public void Multiply(RealBlock block) => Assert.Fail("A call that is refused does no work.");
    }
}
