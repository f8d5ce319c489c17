using System.Numerics;
using System.Runtime.InteropServices;
using Dealias;

namespace NavierStokes;

/// <summary>
/// Incompressible flow in a periodic square of side 2π, as the Fourier modes of its vorticity: ∂ω/∂t = −u·∇ω + ν∇²ω.
/// </summary>
internal sealed class Flow : IDisposable
{
    /// <summary>The classical Runge-Kutta method: how far each stage looks ahead, and its weight.</summary>
    private static readonly (double Reach, double Weight)[] _stages = [(0.5, 1 / 6.0), (0.5, 1 / 3.0), (1, 1 / 3.0), (0, 1 / 6.0)];

    private readonly HermitianConvolutionPlan _plan;
    private readonly (double X, double Y)[] _wavenumbers;
    private readonly Complex[] _u;
    private readonly Complex[] _v;
    private readonly Complex[] _start;
    private readonly Complex[] _stage;
    private readonly Complex[] _slope;

    /// <summary>Starts from random eddies with wavenumbers near a peak, and a mean square speed of 1.</summary>
    /// <param name="modes">The number of modes on each axis.</param>
    /// <param name="peak">The wavenumber that holds the most vorticity.</param>
    /// <param name="seed">The seed of the random phases.</param>
    /// <param name="options">How the plan computes.</param>
    public Flow(int modes, double peak, int seed, ConvolutionOptions? options = null)
    {
        _plan = new HermitianConvolutionPlan([modes, modes], inputCount: 2, outputCount: 2, degree: 2, options);
        (int length, int columns) = (_plan.OutputLength, _plan.OutputShape[1]);
        _wavenumbers =
            [.. Enumerable.Range(0, length).Select(index => ((double)((index / columns) - (modes / 2)), (double)(index % columns)))];
        (_u, _v, _start, _stage, _slope) =
            (new Complex[length], new Complex[length], new Complex[length], new Complex[length], new Complex[length]);

        Random random = new(seed);
        Vorticity = [.. _wavenumbers.Select(k => Square(k) / (peak * peak)).Select(Eddy)];
        _plan.Symmetrize(Vorticity);
        double speed = Math.Sqrt(2 * Energy);
        Vorticity = [.. Vorticity.Select(mode => mode / speed)];

        Complex Eddy(double square) => Complex.FromPolarCoordinates(square * Math.Exp(-square), 2 * Math.PI * random.NextDouble());
    }

    /// <summary>Row i and column j hold the mode (i − modes/2, j).</summary>
    public Complex[] Vorticity { get; }

    /// <summary>Half the mean square speed.</summary>
    public double Energy => EnergyProduct(Vorticity, Vorticity) / 2;

    /// <summary>Half the mean square vorticity.</summary>
    public double Enstrophy => EnstrophyProduct(Vorticity, Vorticity) / 2;

    /// <summary>The vorticity at as many points as there are modes, with x on the first axis.</summary>
    public double[] VorticityField()
    {
        double[] field = new double[_plan.OutputShape[0] * _plan.OutputShape[0]];
        _plan.ToField(Vorticity, field);
        return field;
    }

    /// <summary>The mean over space of the product of two vorticities.</summary>
    public double EnstrophyProduct(Complex[] first, Complex[] second) => Product(first, second, _ => 1);

    /// <summary>The mean over space of the product of their velocities.</summary>
    public double EnergyProduct(Complex[] first, Complex[] second) => Product(first, second, InverseSquare);

    /// <summary>
    /// Computes −u·∇ω by Basdevant's formula, −∂x∂y(v² − u²) − (∂x² − ∂y²)(uv), which takes four transforms where the plain one takes five.
    /// </summary>
    public void Advect(Complex[] vorticity, Complex[] result)
    {
        for (int index = 0; index < result.Length; index++)
        {
            // The stream function is ω/k², and (u, v) is its curl.
            (double X, double Y) k = _wavenumbers[index];
            Complex stream = new Complex(-vorticity[index].Imaginary, vorticity[index].Real) * InverseSquare(k);
            (_u[index], _v[index]) = (k.Y * stream, -k.X * stream);
        }

        _plan.Convolve([_u, _v], [_u, _v], new Stresses());
        for (int index = 0; index < result.Length; index++)
        {
            (double x, double y) = _wavenumbers[index];
            result[index] = (x * y * _u[index]) + (((x * x) - (y * y)) * _v[index]);
        }
    }

    /// <summary>Moves on by one step of time.</summary>
    public void Step(double time, double viscosity)
    {
        Vorticity.CopyTo(_start, 0);
        Vorticity.CopyTo(_stage, 0);
        foreach ((double reach, double weight) in _stages)
        {
            Advect(_stage, _slope);
            for (int index = 0; index < _slope.Length; index++)
            {
                Complex change = time * (_slope[index] - (viscosity * Square(_wavenumbers[index]) * _stage[index]));
                Vorticity[index] += weight * change;
                _stage[index] = _start[index] + (reach * change);
            }
        }

        _plan.Symmetrize(Vorticity);
    }

    public void Dispose() => _plan.Dispose();

    private static double Square((double X, double Y) k) => (k.X * k.X) + (k.Y * k.Y);

    private static double InverseSquare((double X, double Y) k) => k == (0, 0) ? 0 : 1 / Square(k);

    /// <summary>Every mode past column 0 stands for its conjugate too.</summary>
    private double Product(Complex[] first, Complex[] second, Func<(double X, double Y), double> weight) =>
        _wavenumbers.Select((k, index) => (k.Y == 0 ? 1 : 2) * weight(k) * (Complex.Conjugate(first[index]) * second[index]).Real).Sum();

    /// <summary>From u and v to v² − u² and uv.</summary>
    private readonly struct Stresses : IRealMultiplier
    {
        public void Multiply(RealBlock block)
        {
            ReadOnlySpan<Vector<double>> u = MemoryMarshal.Cast<double, Vector<double>>(block.Input(0));
            ReadOnlySpan<Vector<double>> v = MemoryMarshal.Cast<double, Vector<double>>(block.Input(1));
            Span<Vector<double>> difference = MemoryMarshal.Cast<double, Vector<double>>(block.Output(0));
            Span<Vector<double>> product = MemoryMarshal.Cast<double, Vector<double>>(block.Output(1));
            for (int index = 0; index < u.Length; index++)
            {
                difference[index] = (v[index] - u[index]) * (v[index] + u[index]);
                product[index] = u[index] * v[index];
            }
        }
    }
}
