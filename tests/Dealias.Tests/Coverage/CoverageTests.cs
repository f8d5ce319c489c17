using System.Numerics;
using Dealias.Codelets;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;
using Dealias.Tests.Checking;
using Dealias.Tests.General;
using Dealias.Tests.Layers;

namespace Dealias.Tests.Coverage;

/// <summary>Runs every codelet that this processor can, each within a convolution that is checked.</summary>
public class CoverageTests
{
    private static readonly ConvolutionMethod[] _methods = [ConvolutionMethod.RightAngle, ConvolutionMethod.HybridRcm];

    private static AxisRecipe Short => new(3, 1, [1, 3]);

    [Fact]
    public void EveryCodeletRunsRightAndOptimised()
    {
        foreach (InstructionSet set in Processor.InstructionSets)
        {
            RunAll<double>(new VectorTarget(set, IsSingle: false));
            RunAll<float>(new VectorTarget(set, IsSingle: true));
        }

        // The rest are reached through other plans, whose own tests check them.
        SpectralConvolutionTests spectral = new();
        spectral.EveryLeafMultipliesRealValues();
        spectral.EveryNumberOfModesPacks([], tiled: true);
        spectral.EveryNumberOfModesPacks([2], tiled: true);
        spectral.EveryNumberOfModesPacks([2], tiled: false);
        new MultipleConvolutionTests().EveryBareProductCombinesThreeArrays();
        new Transforms.FourierTests().EveryCodeletSorts();
        new LayerTests().EveryInstructionSetSumsChannels();

        IEnumerable<VectorTarget> targets = VectorTarget.All.Where(target => Processor.InstructionSets.Contains(target.InstructionSet));
        string[] all = [.. targets.SelectMany(CodeletSet.All, (target, key) => $"{target.Name}+{key.Name}")];

        // The runtime delivers its events on another thread, a little later.
        SpinWait.SpinUntil(() => all.All(JitLog.Compiled.ContainsKey), TimeSpan.FromSeconds(10));
        Assert.True(all.All(JitLog.Compiled.ContainsKey), $"Never ran: {string.Join(' ', all.Except(JitLog.Compiled.Keys))}");
        Assert.True(all.All(name => JitLog.Compiled[name]), $"Too large to optimise: {string.Join(' ', all.Where(name => !JitLog.Compiled[name]))}");
    }

    private static void RunAll<T>(VectorTarget target)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Edges<T>(target);
        Passes<T>(target);
        Leaves<T>(target);

        // A real FFT long enough to fold, more than two blocks at a time.
        Check<T>(target, ConvolutionMethod.HybridCs, [700, 2], [2, 2], new AxisRecipe(32, 3, [8, 4, 8]), Short);
    }

    /// <summary>Every number of blocks with every radix, in the fewest groups and in more, on the first axis and on an inner one.</summary>
    private static void Edges<T>(VectorTarget target)
        where T : unmanaged
    {
        foreach (int radix in CodeletSet.Radices(target).Prepend(1))
        {
            foreach (int blocks in Enumerable.Range(1, 16).Where(blocks => CodeletSet.IsUnrolled(CodeletForm.Real, blocks, radix, CodeletVariant.Untwiddled))
                .Append(19))
            {
                int fewest = (blocks + radix - 1) / radix;
                foreach (int groups in new[] { fewest, fewest + 1 })
                {
                    AxisRecipe axis = new(3, groups, [radix, 3]);
                    Check<T>(target, ConvolutionMethod.RightAngle, [2, (3 * blocks) - 1], [2, 2], Short, axis);
                    foreach (ConvolutionMethod method in _methods)
                    {
                        Check<T>(target, method, [(3 * blocks) - 1, 2], [2, 2], axis, Short);
                        Check<T>(target, method, [(3 * blocks) - 1, 2], [2, 2], axis with { IsStreamed = true }, Short);
                    }
                }
            }
        }
    }

    private static void Passes<T>(VectorTarget target)
        where T : unmanaged
    {
        foreach (int radix in CodeletSet.Radices(target))
        {
            Check<T>(target, ConvolutionMethod.RightAngle, [radix, 2], [radix, 2], new AxisRecipe(radix, 1, [2, radix]), Short);
            Check<T>(target, ConvolutionMethod.RightAngle, [radix, 2], [radix, 2], new AxisRecipe(radix, 1, [2, radix]) { IsStreamed = true }, Short);
        }
    }

    private static void Leaves<T>(VectorTarget target)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int[] tiles = [.. CodeletSet.TilePackets(target).Select(packets => packets * target.Lanes)];
        foreach ((int leaf, bool tiled) in Enumerable.Range(1, CodeletSet.LargestLeaf).Select(leaf => (leaf, false)).Concat(tiles.Select(leaf => (leaf, true))))
        {
            AxisRecipe axis = new(leaf, 1, [4, leaf]) { IsTiled = tiled };
            CheckPrefetching<T>(target, [2, 2 * leaf], Short, axis);
            foreach (ConvolutionMethod method in _methods)
            {
                Check<T>(target, method, [2, 2 * leaf], [2, 2 * leaf], Short, axis);
                if (tiled || target.Lanes == 1)
                {
                    Check<T>(target, method, [4 * leaf], [4 * leaf], axis);
                }

                if (tiled)
                {
                    // So long that its lane twiddles come from a shared table.
                    Check<T>(target, method, [30_000], [9], new AxisRecipe(4096, 1, Factorization.Compose(8, 4096 / leaf, leaf, target)) { IsTiled = true });
                }
            }
        }
    }

    /// <summary>A prepared kernel, by the leaves that only a large one would get.</summary>
    private static void CheckPrefetching<T>(VectorTarget target, int[] shape, params AxisRecipe[] axes)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Case problem = new(shape, shape);
        Request request = Plans.Request<T>(problem);
        Blueprint blueprint = new(request.Problem, new Recipe(ConvolutionMethod.RightAngle, target.InstructionSet, axes), 1);
        using ConvolutionPlan<T> plan = new(new Runner(request, new Pipeline<T>(blueprint, new PrefetchingBuilder<T>(target, Builder<T>.Library(target)))));
        Checker.CheckPrepared(problem, plan);
    }

    private static void Check<T>(VectorTarget target, ConvolutionMethod method, int[] signal, int[] kernel, params AxisRecipe[] axes)
        where T : unmanaged
    {
        Case problem = new(signal, kernel) { Seed = signal[0] };
        using ConvolutionPlan<T> plan = Plans.By<T>(problem, new Recipe(method, target.InstructionSet, axes));
        Checker.Check(problem, plan);
    }
}
