using System.Numerics;
using Dealias.Codelets;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Methods;

public class AccuracyTests
{
    private static readonly ConvolutionMode[] _linearModes = [ConvolutionMode.Full, ConvolutionMode.Same, ConvolutionMode.Valid, ConvolutionMode.Truncated];

    [Theory]
    [InlineData(ConvolutionMethod.Auto)]
    [InlineData(ConvolutionMethod.RightAngle)]
    [InlineData(ConvolutionMethod.HybridRcm)]
    public void EveryPairOfLengthsUpTo40(ConvolutionMethod method)
    {
        foreach (Case problem in from n in Enumerable.Range(1, 40)
                                 from k in Enumerable.Range(1, 40)
                                 from mode in _linearModes
                                 select new Case([n], [k], mode, method))
        {
            Checker.Check<double>(problem with { Seed = problem.Signal[0] });
            Checker.Check<float>(problem with { Seed = problem.Kernel[0] });
        }
    }

    [Theory]
    [InlineData(1, 3000)]
    [InlineData(2, 70)]
    [InlineData(3, 14)]
    public void RandomShapesByEveryMethodOnEveryInstructionSet(int rank, int longest)
    {
        foreach (InstructionSet set in Processor.InstructionSets)
        {
            foreach (Case problem in Cases.WithEveryOption(rank, longest).Draw(25, (ulong)set))
            {
                CheckEveryMethod<double>(problem, set);
                CheckEveryMethod<float>(problem, set);
                CheckEveryMethod<Complex>(problem, set);
                CheckEveryMethod<ComplexSingle>(problem, set);
            }
        }
    }

    [Theory]
    [InlineData(new[] { 10007 }, new[] { 4099 })]
    [InlineData(new[] { 100003 }, new[] { 100003 })]
    [InlineData(new[] { 127, 131 }, new[] { 61, 67 })]
    [InlineData(new[] { 31, 37, 41 }, new[] { 13, 11, 17 })]
    [InlineData(new[] { 1, 1, 1 }, new[] { 1, 1, 1 })]
    [InlineData(new[] { 1, 500 }, new[] { 1, 77 })]
    [InlineData(new[] { 500, 1 }, new[] { 77, 1 })]
    [InlineData(new[] { 1, 90 }, new[] { 80, 1 })]
    [InlineData(new[] { 40, 1, 30 }, new[] { 1, 1, 9 })]
    [InlineData(new[] { 2, 9000 }, new[] { 3, 7000 })]
    public void PrimesAndAxesOfLengthOne(int[] signal, int[] kernel)
    {
        foreach (ConvolutionMode mode in new[] { ConvolutionMode.Full, ConvolutionMode.Same })
        {
            CheckEveryMethod<double>(new Case(signal, kernel, mode), Processor.InstructionSets[0]);
            CheckEveryMethod<float>(new Case(signal, kernel, mode), Processor.InstructionSets[0]);
        }
    }

    [Theory]
    [InlineData(new[] { 1 << 20 }, ConvolutionMethod.Auto)]
    [InlineData(new[] { 1 << 20 }, ConvolutionMethod.HybridRcm)]
    [InlineData(new[] { 1 << 20 }, ConvolutionMethod.HybridCs)]
    [InlineData(new[] { 1024, 1024 }, ConvolutionMethod.Auto)]
    [InlineData(new[] { 1024, 1024 }, ConvolutionMethod.HybridRcm)]
    [InlineData(new[] { 1024, 1024 }, ConvolutionMethod.HybridCs)]
    [InlineData(new[] { 128, 128, 128 }, ConvolutionMethod.Auto)]
    [InlineData(new[] { 128, 128, 128 }, ConvolutionMethod.HybridRcm)]
    [InlineData(new[] { 128, 128, 128 }, ConvolutionMethod.HybridCs)]
    public void SampledPointsOfTheLargestBenchmarks(int[] shape, ConvolutionMethod method)
    {
        Checker.Check<double>(new Case(shape, shape, ConvolutionMode.Truncated, method));
        Checker.Check<float>(new Case(shape, shape, ConvolutionMode.Truncated, method));
    }

    private static void CheckEveryMethod<T>(Case problem, InstructionSet set)
        where T : unmanaged
    {
        foreach (ConvolutionMethod method in Plans.Methods<T>())
        {
            Case forced = problem with { Options = problem.Options with { Method = method } };
            using ConvolutionPlan<T> plan = Plans.On<T>(forced, set, threads: 1 + (problem.Seed % 3));
            Assert.Equal(method, plan.Recipe.Method);
            Checker.Check(forced, plan);
        }
    }
}
