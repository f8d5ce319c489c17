using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Codelets;
using Dealias.CompilerServices;
using Dealias.Engine;
using Dealias.Layouts;
using Dealias.Planning;
using Dealias.Requests;
using Dealias.Tests.Checking;
using Making = Dealias.Tests.Checking.Plans;

namespace Dealias.Plans.Tests;

/// <summary>
/// The generator writes the codelets that <see cref="CodeletUses"/> lists, so the engine must ask for those, and keep to their constants.
/// </summary>
public class CodeletUseTests
{
    [Theory]
    [InlineData(1, 700)]
    [InlineData(2, 40)]
    [InlineData(3, 10)]
    public void EveryMethodRunsJustTheListedCodelets(int rank, int longest)
    {
        foreach (Case problem in Cases.OfRank(rank, longest).Draw(12))
        {
            InstructionSet set = Processor.InstructionSets[problem.Seed % Processor.InstructionSets.Length];
            Check<double, double>(problem, set);
            Check<float, float>(problem, set);
            Check<Complex, double>(problem, set);
        }
    }

    [Theory]
    [InlineData(40000)]
    [InlineData(150, 700)]
    public void SoDoTreesThatThreadsShare(params int[] shape) =>
        Check<double, double>(new Case(shape, shape), Processor.InstructionSets[0]);

    private static void Check<T, TScalar>(Case problem, InstructionSet set)
        where T : unmanaged
        where TScalar : unmanaged, IFloatingPointIeee754<TScalar>
    {
        foreach ((_, ConvolutionPlan<T> plan) in Making.ByEveryMethod<T>(problem, set))
        {
            Blueprint blueprint = plan.Pipeline.Blueprint;
            SortedSet<string> asked = [];
            Builder<TScalar> builder = new(blueprint.Target, use =>
            {
                asked.Add(use.Name);
                return Watch<TScalar>(use, CodeletLibrary.Create(blueprint.Target, use.Key));
            });
            using ConvolutionPlan<T> watched = new(new Runner(plan.Request, new Pipeline<TScalar>(blueprint, builder)));
            (T[] signal, T[] kernel, T[] output) =
                (new T[plan.Request.SignalLength], new T[plan.Request.KernelLength], new T[plan.OutputLength]);
            watched.Convolve(signal, kernel, output);
            Checker.RunPrepared(problem with { Correlates = true }, watched, signal, kernel, output);
            Assert.Equal(new SortedSet<string>(CodeletUses.Of(blueprint.Layout).Select(use => use.Name)), asked);
        }
    }

    /// <summary>A stand-in that checks its arguments. No driver's path depends on what a codelet computes.</summary>
    private static object Watch<T>(CodeletUse use, object codelet)
        where T : unmanaged => codelet switch
        {
            EdgeCodelet<T> => new Edge<T>(use),
            PassCodelet<T> => new Pass<T>(use),
            LeafCodelet<T> => new Leaf<T>(use),
            RcmCodelet<T> => new Rcm<T>(use),
            _ => null,
        };

    private static void Keeps(CodeletUse use, nuint count, nuint stride = 0, nuint length = 0)
    {
        if ((use.Count ?? (long)count, use.Stride ?? (long)stride, use.Length ?? (long)length) != ((long)count, (long)stride, (long)length))
        {
            Assert.Fail($"{use.Name} was called with a stride of {stride}, a length of {length} and a count of {count}.");
        }
    }

    private sealed class Edge<T>(CodeletUse use) : EdgeCodelet<T>
        where T : unmanaged
    {
        public override void Run(ref T array, ref nint offsets, ref T buffer, nuint stride, ref T twiddles, nuint count)
        {
            Keeps(use, count, stride);
            for (int slot = 0; slot < use.Offsets?.Length; slot++)
            {
                Assert.True(use.Offsets[slot] == Unsafe.Add(ref offsets, slot));
            }
        }
    }

    private sealed class Pass<T>(CodeletUse use) : PassCodelet<T>
        where T : unmanaged
    {
        public override void Run(ref T data, nuint stride, ref T twiddles, nuint length, nuint count) => Keeps(use, count, stride, length);
    }

    private sealed class Leaf<T>(CodeletUse use) : LeafCodelet<T>
        where T : unmanaged
    {
        public override void Run(ref T source, ref T kernel, ref T target, ref T twiddles, ref T laneTwiddles, nuint count) =>
            Keeps(use, count);
    }

    private sealed class Rcm<T>(CodeletUse use) : RcmCodelet<T>
        where T : unmanaged
    {
        public override void Run(
            ref T source, ref T kernel, ref T target, ref T partner, ref T partnerKernel, ref T partnerTarget,
            ref T twiddles, ref T laneTwiddles, ref T roots, nuint count) => Keeps(use, count);
    }
}
