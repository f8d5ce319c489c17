using Dealias.Codelets;
using Dealias.Generators.Algebra;

namespace Dealias.Generators.Formulas;

/// <summary>Permutations of lanes, composed of shuffles that the target has as single instructions.</summary>
internal sealed class LaneMoves(VectorTarget target)
{
    private readonly int _lanes = target.Lanes;

    // x86 shuffles work either inside each 128 bits or on whole runs of 128 bits.
    private readonly int _lanesIn128Bits = 16 / target.ScalarBytes;

    private int ZippedLanes => target.InstructionSet == InstructionSet.Avx2 ? _lanesIn128Bits : _lanes;

    public ComplexTerm Reverse(ComplexTerm value)
    {
        int[] lanes = Lanes(lane => _lanes - 1 - lane);
        return _lanes == 1 ? value : new(Graph.Shuffle(value.Real, lanes), Graph.Shuffle(value.Imaginary, lanes));
    }

    /// <summary>Lane 0 stays, and the others are reversed: lane l takes lane −l.</summary>
    public ComplexTerm Reflect(ComplexTerm value)
    {
        int[] lanes = Lanes(lane => (_lanes - lane) % _lanes);
        return _lanes <= 2 ? value : new(Graph.Shuffle(value.Real, lanes), Graph.Shuffle(value.Imaginary, lanes));
    }

    /// <summary>The first few lanes of one vector, and the rest of another.</summary>
    public Term Blend(int count, Term first, Term rest) =>
        count == _lanes ? first : Graph.Shuffle(first, rest, Lanes(lane => lane < count ? lane : _lanes + lane));

    /// <summary>From two vectors with real and imaginary parts in turn, to a packet.</summary>
    public ComplexTerm Deinterleave(Term low, Term high) => SwapColumnOrder(ToStrip(low, high));

    public (Term Low, Term High) Interleave(ComplexTerm value) => FromStrip(SwapColumnOrder(value));

    /// <summary>The same with the lanes in the order of <see cref="VectorTarget.ColumnOf"/>.</summary>
    public ComplexTerm ToStrip(Term low, Term high)
    {
        (Term real, Term imaginary) = _lanes == 1 ? (low, high) : Unzip(low, high, 1, ZippedLanes);
        return new(real, imaginary);
    }

    public (Term Low, Term High) FromStrip(ComplexTerm value) => _lanes == 1 ? (value.Real, value.Imaginary) : Zip(value.Real, value.Imaginary, ZippedLanes);

    /// <summary>Swaps a digit of the lane number with the number of the packet. Doing it twice changes nothing.</summary>
    /// <param name="packets">As many packets as the digit has values.</param>
    /// <param name="unit">The place value of the digit.</param>
    public ComplexTerm[] Transpose(ComplexTerm[] packets, int unit)
    {
        Term[] real = Transpose([.. packets.Select(packet => packet.Real)], unit);
        Term[] imaginary = Transpose([.. packets.Select(packet => packet.Imaginary)], unit);
        return [.. real.Zip(imaginary, (re, im) => new ComplexTerm(re, im))];
    }

    private Term[] Transpose(Term[] vectors, int unit)
    {
        for (int distance = 1; distance < vectors.Length; distance *= 2)
        {
            // Where all the bits on one side of the 128-bit boundary move, unzipping them all once per bit needs no index vector.
            int bit = unit * distance;
            (int low, int high) = bit < _lanesIn128Bits ? (1, _lanesIn128Bits) : (_lanesIn128Bits, _lanes);
            if (low < unit || high > unit * vectors.Length)
            {
                (low, high) = (bit, 2 * bit);
            }

            for (int index = 0; index < vectors.Length; index++)
            {
                if ((index & distance) == 0)
                {
                    (vectors[index], vectors[index + distance]) = Unzip(vectors[index], vectors[index + distance], low, high);
                }
            }
        }

        return vectors;
    }

    /// <summary>Within each group of lanes, parts the even runs of both vectors from the odd runs.</summary>
    private (Term Even, Term Odd) Unzip(Term first, Term second, int run, int group)
    {
        return (Take(0), Take(1));

        Term Take(int parity) => Graph.Shuffle(first, second, Lanes(lane =>
        {
            int source = (((2 * (lane % group / run)) + parity) * run) + (lane % run);
            return (lane / group * group) + (source % group) + (source / group * _lanes);
        }));
    }

    private (Term Low, Term High) Zip(Term first, Term second, int group)
    {
        return (Take(0), Take(group / 2));

        Term Take(int start) => Graph.Shuffle(first, second, Lanes(lane => (lane / group * group) + start + (lane % group / 2) + (lane % 2 * _lanes)));
    }

    private ComplexTerm SwapColumnOrder(ComplexTerm value) =>
        ZippedLanes == _lanes ? value : new(Graph.Shuffle(value.Real, Lanes(target.ColumnOf)), Graph.Shuffle(value.Imaginary, Lanes(target.ColumnOf)));

    private int[] Lanes(Func<int, int> source) => [.. Enumerable.Range(0, _lanes).Select(source)];
}
