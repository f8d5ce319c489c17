using System.Numerics;
using NavierStokes;

namespace Dealias.Tests.General;

public class NavierStokesTests
{
    [Theory]
    [InlineData(63, null)]
    [InlineData(64, null)]
    [InlineData(63, 94)]
    public void AdvectionConservesEnergyAndEnstrophy(int modes, int? padded)
    {
        (double energy, double enstrophy) = Transfers(modes, padded);
        Assert.InRange(energy, 0, 1e-15);
        Assert.InRange(enstrophy, 0, 1e-15);
    }

    /// <summary>With modes up to 31, M = 3·31 + 1 is just enough, and one less is not.</summary>
    [Theory]
    [InlineData(63, 93)]
    [InlineData(64, 64)]
    public void TooLittlePaddingConservesNeither(int modes, int padded)
    {
        (double energy, double enstrophy) = Transfers(modes, padded);
        Assert.InRange(energy, 1e-7, 1);
        Assert.InRange(enstrophy, 1e-7, 1);
    }

    [Fact]
    public void AdvectionHasTheRightSignAndSize()
    {
        // ω = cos x + cos 2y has (u, v) = (−½ sin 2y, sin x), so −u·∇ω = (3/2) sin x sin 2y.
        using Flow flow = new(8, peak: 1, seed: 1);
        (Complex[] vorticity, Complex[] expected, Complex[] actual) = (new Complex[40], new Complex[40], new Complex[40]);
        (vorticity[At(1, 0)], vorticity[At(-1, 0)], vorticity[At(0, 2)]) = (0.5, 0.5, 0.5);
        (expected[At(1, 2)], expected[At(-1, 2)]) = (-0.375, 0.375);
        flow.Advect(vorticity, actual);
        Assert.Equal(expected, actual, (left, right) => (left - right).Magnitude < 1e-15);

        static int At(int x, int y) => ((x + 4) * 5) + y;
    }

    [Fact]
    public void OnlyViscosityTakesEnergyOut()
    {
        using Flow flow = new(32, peak: 4, seed: 1);
        (double energy, double enstrophy) = (flow.Energy, flow.Enstrophy);
        flow.Step(1e-3, viscosity: 0);
        Assert.Equal(energy, flow.Energy, 1e-12);
        flow.Step(1e-3, viscosity: 1e-3);
        Assert.Equal(-2e-6 * enstrophy, flow.Energy - energy, 1e-9 * enstrophy);
    }

    /// <summary>
    /// The rates at which advection changes energy and enstrophy, as fractions of the most that a term of its size could.
    /// </summary>
    private static (double Energy, double Enstrophy) Transfers(int modes, int? padded)
    {
        using Flow flow = new(modes, peak: modes / 2.0, seed: 1, new() { PaddedLengths = padded is { } length ? [length, length] : null });
        var advection = new Complex[flow.Vorticity.Length];
        flow.Advect(flow.Vorticity, advection);
        return (Cosine(flow.EnergyProduct), Cosine(flow.EnstrophyProduct));

        double Cosine(Func<Complex[], Complex[], double> product) =>
            Math.Abs(product(flow.Vorticity, advection))
                / Math.Sqrt(product(flow.Vorticity, flow.Vorticity) * product(advection, advection));
    }
}
