using System.Numerics;
using Dealias.Engine;
using Dealias.Tests.Checking;
using Xunit.Sdk;

namespace Dealias.Tests.Safety;

/// <summary>The kernels check no bounds, so these tests do.</summary>
[Collection(nameof(Alone))]
public sealed unsafe class GuardPageTests
{
    [Fact]
    public void RandomProblemsStayWithinTheirMemory() => Trials.Run("guards", 3000, random =>
        random.Pick<Action<Random>>(Trial<float>, Trial<double>, Trial<Complex>)(random));

    /// <summary>
    /// A kernel that nearly sums to zero cancels such a signal, so the error is large beside the result and the stored signal.
    /// </summary>
    [Fact]
    public void ASignalOfOneSampleIsAccurateForTheNormOfItsExtension() => GuardedAllocator.Run(new Random(1), memory =>
    {
        Case problem = new([1], [1433], new ConvolutionOptions { Mode = ConvolutionMode.Valid, Boundary = ConvolutionBoundary.Mirror })
        {
            Correlates = true,
            Seed = 857419,
        };
        using ConvolutionPlan<double> plan =
            Plans.By<double>(problem, Recipe.Parse("hybrid-cs scalar packed; m=28 p=103 q=105 D=7 radices=7*4*7 in-place"));
        PairTrials.Check(problem, plan, memory, new Random(1));
    });

    [Fact]
    public void AWriteBesideABufferIsNoticed()
    {
        TrueException failure = Assert.Throws<TrueException>(() => GuardedAllocator.Run(new Random(1), _ =>
        {
            using NativeBuffer buffer = new(60);
            ((byte*)buffer.Start)[60] = 0;
        }));
        Assert.Contains("beside 1 blocks", failure.Message, StringComparison.Ordinal);
    }

    private static void Trial<T>(Random random)
        where T : unmanaged
    {
        Action<Random> trial = random.Next(32) switch
        {
            0 => Twins.General<T>,
            1 => Twins.Spectral,
            2 => Twins.Multiple<T>,
            3 => Twins.Layer<T>,
            4 => typeof(T) == typeof(float) ? Twins.Stream<float> : Twins.Stream<double>,
            5 => PairTrials.NonFinite<T>,
            _ => PairTrials.Sums<T>,
        };
        trial(random);
    }
}
