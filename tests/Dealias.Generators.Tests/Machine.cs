using System.Numerics;
using Dealias.Codelets;
using Dealias.Generators.Algebra;
using Dealias.Generators.Emission;
using Dealias.Generators.Formulas;

namespace Dealias.Generators.Tests;

/// <summary>
/// Runs one turn of each of a codelet's loops, instruction by instruction, in double precision. Memory that it has not written holds random
/// numbers.
/// </summary>
internal sealed class Machine
{
    private readonly Dictionary<(string Run, int Offset), double> _before = [];
    private readonly Dictionary<(string Run, int Offset), double> _after = [];
    private readonly Random _random = new(1);
    private readonly int _lanes;

    public Machine(VectorTarget target, CodeletKey key)
    {
        (Target, _lanes) = (target, target.Lanes);
        Dictionary<Node, double[]> values = [];
        foreach (Node node in CodeletWriter.Compile(target, CodeletFormulas.Build(target, key)).SelectMany(loop => loop))
        {
            double[][] x = [.. node.Operands.Select(operand =>
                operand.Operation == Operation.Constant ? [.. Enumerable.Repeat((double)operand.Value, _lanes)] : values[operand])];
            values[node] = [.. Enumerable.Range(0, _lanes).Select(lane => Evaluate(node, x, lane))];
        }
    }

    public VectorTarget Target { get; }

    public double Before(string run, int offset) =>
        _before.TryGetValue((run, offset), out double value) ? value : _before[(run, offset)] = _random.NextDouble() - 0.5;

    public double After(string run, int offset) => _after[(run, offset)];

    /// <summary>One lane of a packet, as it was.</summary>
    public Complex Input(string run, int packet, int lane) => new(Before(run, (2 * packet * _lanes) + lane), Before(run, (((2 * packet) + 1) * _lanes) + lane));

    /// <summary>One lane of a packet, as it is now.</summary>
    public Complex Output(string run, int packet, int lane) => new(After(run, (2 * packet * _lanes) + lane), After(run, (((2 * packet) + 1) * _lanes) + lane));

    /// <summary>One of a run of interleaved complex numbers, as it was.</summary>
    public Complex Number(string run, int index) => new(Before(run, 2 * index), Before(run, (2 * index) + 1));

    /// <summary>exp(2πi·turn/order).</summary>
    public static Complex Root(int turn, int order) => new(double.CosPi(2.0 * turn / order), double.SinPi(2.0 * turn / order));

    public static Complex Sum(int count, Func<int, Complex> term) => Enumerable.Range(0, count).Select(term).Aggregate(Complex.Add);

    public static void AssertClose(Complex expected, Complex actual, object what) =>
        Assert.True(Complex.Abs(expected - actual) < 1e-14, $"{what}: expected {expected}, got {actual}");

    private double Evaluate(Node node, double[][] x, int lane) => node.Operation switch
    {
        Operation.Load => _after.TryGetValue((node.Address.Run.Name, node.Address.Offset + lane), out double stored)
            ? stored
            : Before(node.Address.Run.Name, node.Address.Offset + lane),
        Operation.Broadcast => Before(node.Address.Run.Name, node.Address.Offset),
        Operation.Store => _after[(node.Address.Run.Name, node.Address.Offset + lane)] = x[0][lane],
        Operation.Negate => -x[0][lane],
        Operation.Add => x[0][lane] + x[1][lane],
        Operation.Subtract => x[0][lane] - x[1][lane],
        Operation.Multiply => x[0][lane] * x[1][lane],
        Operation.MultiplyAdd => (x[0][lane] * x[1][lane]) + x[2][lane],
        Operation.MultiplySubtract => (x[0][lane] * x[1][lane]) - x[2][lane],
        Operation.NegatedMultiplyAdd => x[2][lane] - (x[0][lane] * x[1][lane]),
        Operation.NegatedMultiplySubtract => -x[2][lane] - (x[0][lane] * x[1][lane]),
        _ => x[node.Lanes[lane] / _lanes][node.Lanes[lane] % _lanes],
    };
}
