using System.Numerics;
using Dealias.Codelets;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Planning;

namespace Dealias.Transforms;

/// <summary>A way to transform lines, with its cycles for each. Nothing has been allocated yet.</summary>
internal readonly record struct Choice<T>(double Cost, Func<Lines<T>> Build)
    where T : unmanaged, IFloatingPointIeee754<T>;

/// <summary>Chooses how the lines of an axis are transformed, without running anything. Narrower vectors serve where the widest find too few lines.</summary>
internal sealed class LineChoices<T>(Constraints constraints)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The cycles to move one complex value on its own, or to multiply it by another.</summary>
    private const double ValueCycles = 3;

    private readonly VectorTarget[] _targets = Array.ConvertAll(constraints.InstructionSets, set => new VectorTarget(set, typeof(T) == typeof(float)));

    public Choice<T> For(AxisShape axis, Scales scales)
    {
        if (axis.Inner == 1)
        {
            return Rows(axis, axis.Outer, scales);
        }

        Choice<T> rows = Rows(axis, ColumnsAsRows<T>.Copied(axis), scales);
        IEnumerable<Choice<T>> columns =
            from target in _targets.Where(target => target.Lanes <= axis.Inner).Take(1)
            where !axis.IsReal
            let cost = StripCosts.Of(target, axis.Length, axis.Inner) / axis.Inner
            select new Choice<T>(cost, () => new Columns<T>(new(target), axis.Length, axis.Inner, scales));
        return columns.Append(new(rows.Cost + (2 * ValueCycles * axis.Length), () => new ColumnsAsRows<T>(axis, rows.Build()))).MinBy(choice => choice.Cost);
    }

    private Choice<T> Rows(AxisShape axis, nint count, Scales scales)
    {
        int length = axis.Length;
        bool hasPairs = axis.IsReal && length % 2 == 0;
        Choice<T> complex = (hasPairs ? ComplexRows(length / 2, count, scales with { Forward = scales.Forward / 2 }) : ComplexRows(length, count, scales))
            .MinBy(choice => choice.Cost);
        return hasPairs ? complex with { Build = () => new RealRows<T>(new(_targets[0]), length / 2, complex.Build()) }
            : axis.IsReal ? new(complex.Cost + (ValueCycles * length), () => new OddRows<T>(length, complex.Build()))
            : complex;
    }

    private IEnumerable<Choice<T>> ComplexRows(int length, nint count, Scales scales)
    {
        yield return new(StripCosts.Of(_targets[^1], length, 1), () => new Columns<T>(new(_targets[^1]), length, 1, scales));
        int[] small = [.. Enumerable.Range(2, (int)Math.Sqrt(length) - 1).Where(factor => length % factor == 0)];
        foreach (VectorTarget target in _targets)
        {
            if (count >= target.Lanes)
            {
                double cost = (StripCosts.Of(target, length, count) / count) + (2 * ValueCycles * length);
                yield return new(cost, () => new RowsAsColumns<T>(new(target), length, count, scales));
            }

            foreach (int height in small.Where(factor => factor >= target.Lanes).SelectMany(factor => new[] { factor, length / factor }))
            {
                yield return new(StripCosts.OfTurned(target, height, length / height), () => new TurnedRow<T>(new(target), height, length / height, scales));
            }
        }

        if (!Integers.IsSmooth(length) && length <= int.MaxValue / 2)
        {
            // A prepared kernel spares one transform of the three.
            Runner convolution = ChirpRow<T>.Plan(length, constraints);
            yield return new((convolution.Pipeline.Blueprint.Cost * 2 / 3) + (2 * ValueCycles * length), () => new ChirpRow<T>(convolution, scales));
        }
    }
}
