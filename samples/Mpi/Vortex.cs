using System.Numerics;
using Dealias;
using Dealias.Mpi;

namespace TaylorGreen;

/// <summary>This rank's share of an incompressible flow in a periodic cube: ∂u/∂t = P(u × ω) + ν∇²u, where P removes the divergence.</summary>
internal sealed class Vortex : IDisposable
{
    private readonly MpiCommunicator _world;
    private readonly DistributedHermitianPlan _plan;
    private readonly double _viscosity;
    private readonly int[][] _wavenumbers;
    private readonly Complex[][] _vorticity;
    private readonly Complex[][] _rate;
    private readonly Complex[][] _stage;
    private readonly Complex[][] _next;

    /// <summary>Starts from u = (sin x cos y cos z, −cos x sin y cos z, 0).</summary>
    public Vortex(MpiCommunicator world, int modes, double viscosity)
    {
        (_world, _viscosity) = (world, viscosity);
        _plan = new DistributedHermitianPlan(world, [modes, modes, modes], inputCount: 6, outputCount: 3);
        _wavenumbers = [_plan.Wavenumbers(0), _plan.Wavenumbers(1), _plan.Wavenumbers(2)];
        (Velocity, _vorticity, _rate, _stage, _next) = (NewVector(), NewVector(), NewVector(), NewVector(), NewVector());
        _plan.ToModes(Sample((x, y, z) => Math.Sin(x) * Math.Cos(y) * Math.Cos(z)), Velocity[0]);
        _plan.ToModes(Sample((x, y, z) => -Math.Cos(x) * Math.Sin(y) * Math.Cos(z)), Velocity[1]);
    }

    /// <summary>This rank's slab of the modes of each component.</summary>
    public Complex[][] Velocity { get; }

    public Slab Slab => _plan.OutputSlab;

    /// <summary>Takes one step of the classical Runge-Kutta method.</summary>
    public void Step(double step)
    {
        ReadOnlySpan<double> weights = [1 / 6.0, 1 / 3.0, 1 / 3.0, 1 / 6.0], reaches = [0.5, 0.5, 1];
        for (int stage = 0; stage < 4; stage++)
        {
            FindRate(stage == 0 ? Velocity : _stage);
            Advance(stage == 0 ? Velocity : _next, weights[stage] * step, stage == 3 ? Velocity : _next);
            if (stage < 3)
            {
                Advance(Velocity, reaches[stage] * step, _stage);
            }
        }

        foreach (Complex[] component in Velocity)
        {
            _plan.Symmetrize(component);
        }
    }

    /// <summary>The means of |u|²/2 and |ω|²/2, the rate at which the first falls, and the greatest speed along x on the grid.</summary>
    public (double Energy, double Enstrophy, double Loss, double Speed) Measure()
    {
        FindRate(Velocity);
        double[] field = new double[_plan.FieldSlab.Length];
        _plan.ToField(Velocity[0], field);
        double speed = _world.Max(field.Select(Math.Abs).DefaultIfEmpty().Max());
        return (Mean(Velocity, Velocity) / 2, Mean(_vorticity, _vorticity) / 2, -Mean(Velocity, _rate), speed);
    }

    public void Dispose() => _plan.Dispose();

    private Complex[][] NewVector() => [new Complex[Slab.Length], new Complex[Slab.Length], new Complex[Slab.Length]];

    private double[] Sample(Func<double, double, double, double> field)
    {
        Slab slab = _plan.FieldSlab;
        (int width, int length) = (slab.Shape[1], slab.Shape[2]);
        double spacing = 2 * Math.PI / length;
        return [.. Enumerable.Range(0, slab.Length).Select(point =>
            field(point / length / width * spacing, (slab.Start + (point / length % width)) * spacing, point % length * spacing))];
    }

    private (double X, double Y, double Z) Wavevector(int mode)
    {
        (int line, int z) = Math.DivRem(mode, _wavenumbers[2].Length);
        (int x, int y) = Math.DivRem(line, _wavenumbers[1].Length);
        return (_wavenumbers[0][x], _wavenumbers[1][y], _wavenumbers[2][z]);
    }

    /// <summary>Leaves the vorticity of a velocity in its field, and the rate of change in its own.</summary>
    private void FindRate(Complex[][] u)
    {
        for (int mode = 0; mode < Slab.Length; mode++)
        {
            (double x, double y, double z) = Wavevector(mode);
            _vorticity[0][mode] = Complex.ImaginaryOne * ((y * u[2][mode]) - (z * u[1][mode]));
            _vorticity[1][mode] = Complex.ImaginaryOne * ((z * u[0][mode]) - (x * u[2][mode]));
            _vorticity[2][mode] = Complex.ImaginaryOne * ((x * u[1][mode]) - (y * u[0][mode]));
        }

        _plan.Convolve([u[0], u[1], u[2], _vorticity[0], _vorticity[1], _vorticity[2]], [_rate[0], _rate[1], _rate[2]], default(CrossProduct));
        for (int mode = 0; mode < Slab.Length; mode++)
        {
            (double x, double y, double z) = Wavevector(mode);
            double square = (x * x) + (y * y) + (z * z);
            Complex pressure = ((x * _rate[0][mode]) + (y * _rate[1][mode]) + (z * _rate[2][mode])) / Math.Max(square, 1);
            _rate[0][mode] -= (x * pressure) + (_viscosity * square * u[0][mode]);
            _rate[1][mode] -= (y * pressure) + (_viscosity * square * u[1][mode]);
            _rate[2][mode] -= (z * pressure) + (_viscosity * square * u[2][mode]);
        }
    }

    private void Advance(Complex[][] from, double time, Complex[][] to)
    {
        for (int component = 0; component < 3; component++)
        {
            for (int mode = 0; mode < Slab.Length; mode++)
            {
                to[component][mode] = from[component][mode] + (time * _rate[component][mode]);
            }
        }
    }

    /// <summary>The mean of a·b over the cube. A mode with z above 0 also stands for its opposite.</summary>
    private double Mean(Complex[][] a, Complex[][] b)
    {
        double sum = 0;
        for (int mode = 0; mode < Slab.Length; mode++)
        {
            for (int component = 0; component < 3; component++)
            {
                sum += (Wavevector(mode).Z == 0 ? 1 : 2) * (a[component][mode] * Complex.Conjugate(b[component][mode])).Real;
            }
        }

        return _world.Sum(sum);
    }

    private readonly struct CrossProduct : IRealMultiplier
    {
        public void Multiply(RealBlock block)
        {
            for (int component = 0; component < 3; component++)
            {
                (int next, int last) = ((component + 1) % 3, (component + 2) % 3);
                ReadOnlySpan<double> u = block.Input(next), v = block.Input(last), p = block.Input(3 + last), q = block.Input(3 + next);
                Span<double> product = block.Output(component);
                for (int point = 0; point < product.Length; point++)
                {
                    product[point] = (u[point] * p[point]) - (v[point] * q[point]);
                }
            }
        }
    }
}
