using System.Reflection;
using Dealias.Costs;
using MathNet.Numerics.LinearAlgebra;

namespace Dealias.Benchmarks.Fitting;

/// <summary>Fits a machine's coefficients to timings, by damped least squares on their logarithms, so that none changes sign.</summary>
/// <remarks>
/// A choice depends only on the ratios within one problem, so those count most. Each coefficient is also drawn weakly to where it starts,
/// which keeps those that the timings say little about. The overall scale stays as it was, since thresholds are in its cycles.
/// </remarks>
internal sealed class CostFit(Machine start, Timings[] problems)
{
    /// <summary>The weight of a problem's mean error, which a slow spell of the machine also moves.</summary>
    private const double MeanWeight = 0.5;

    /// <summary>Changing a coefficient by a factor of e weighs as much as this error in one timing.</summary>
    private const double Inertia = 0.2;

    /// <summary>Errors beyond this count less than their squares.</summary>
    private const double Outlier = 0.1;

    private const int Steps = 14;
    private const double Nudge = 0.02;

    private readonly double _scale = problems.Average(problem => problem.Errors(new CostModel(start)).Average());

    public static PropertyInfo[] Coefficients { get; } = [.. typeof(Machine).GetProperties().Where(property => property.PropertyType == typeof(double))];

    public Machine Run()
    {
        Vector<double> changes = Vector<double>.Build.Dense(Coefficients.Length);
        for (int step = 0; step < Steps; step++)
        {
            Vector<double> residuals = Residuals(changes);
            Matrix<double> slopes = Matrix<double>.Build.DenseOfColumnVectors([.. Enumerable.Range(0, changes.Count).AsParallel().AsOrdered().Select(
                index => (Residuals(changes.MapIndexed((other, change) => other == index ? change + Nudge : change)) - residuals) / Nudge)]);
            (Matrix<double> normal, Vector<double> gradient) = (slopes.TransposeThisAndMultiply(slopes), slopes.TransposeThisAndMultiply(residuals));
            changes =
                new[] { 0.01, 0.1, 1, 10 }.Select(damping => changes - (normal + (damping * Matrix<double>.Build.DenseIdentity(changes.Count))).Solve(gradient))
                .Prepend(changes).MinBy(trial => Residuals(trial).L2Norm() is double norm && double.IsFinite(norm) ? norm : double.MaxValue)!;
        }

        return MachineWith(changes);
    }

    private static double Robust(double error) => Math.Sign(error) * Outlier * Math.Sqrt(2 * (Math.Sqrt(1 + Math.Pow(error / Outlier, 2)) - 1));

    private Machine MachineWith(Vector<double> changes)
    {
        Machine machine = start with { };
        foreach ((PropertyInfo coefficient, double change) in Coefficients.Zip(changes))
        {
            coefficient.SetValue(machine, (double)coefficient.GetValue(start)! * Math.Exp(change));
        }

        return machine;
    }

    private Vector<double> Residuals(Vector<double> changes)
    {
        CostModel model = new(MachineWith(changes));
        return Vector<double>.Build.DenseOfEnumerable(problems.SelectMany(problem =>
        {
            // Layouts near the best are those that the model must tell apart.
            (double[] errors, double best) = (problem.Errors(model), problem.Times.Min());
            double[] weights = Array.ConvertAll(problem.Times, time => best / time * best / time);
            double mean = errors.Zip(weights, (error, weight) => error * weight).Sum() / weights.Sum();
            return errors.Zip(weights, (error, weight) => double.IsFinite(error - mean) ? Math.Sqrt(weight) * Robust(error - mean) : double.NaN)
                .Append(MeanWeight * (mean - _scale));
        }).Concat(changes * Inertia));
    }
}
