using System.Numerics;
using Dealias.Engine;
using Xunit.Sdk;

namespace Dealias.Tests.Safety;

/// <summary>The kernels check no bounds, so these tests do.</summary>
[Collection(nameof(Alone))]
public sealed unsafe class GuardPageTests
{
    [GuardedFact]
    public void RandomProblemsStayWithinTheirMemory() => Trials.Run("guards", 3000, random =>
        random.Pick<Action<Random>>(Trial<float>, Trial<double>, Trial<Complex>)(random));

    [GuardedFact]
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
