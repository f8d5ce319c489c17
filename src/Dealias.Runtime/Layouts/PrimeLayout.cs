using Dealias.Codelets;
using Dealias.Model;

namespace Dealias.Layouts;

/// <summary>A pass whose radix is a prime with no codelet. A small one is summed, and a large one is itself a convolution.</summary>
/// <remarks>
/// That is Bluestein's method. With the <em>chirp</em> c[j] = exp(πi·j²/p), X[k] = c[k]·Σ x[j]·c[j]·conj c[k − j], which takes a transform of
/// any length from 2p − 1 up. Each lane has its own.
/// </remarks>
/// <example>For p = 13, the sums have 6 terms. For p = 4099, values 0 to 4098 meet a chirp from −4098 to 4098, in a transform of 8232.</example>
internal sealed class PrimeLayout
{
    /// <summary>The pairs of outputs k and p − k that are summed at once. Their 12 sums and 3 operands fit 16 registers.</summary>
    public const int PairsAtOnce = 3;

    public PrimeLayout(VectorTarget target, int prime)
    {
        (Target, Prime) = (target, prime);
        if (prime > MethodRules.LargestSummedPrime)
        {
            long length = Integers.NextSmooth((2L * prime) - 1);
            Extent[][] extents = [[new(0, prime)], [new(0, (2L * prime) - 1)], [new(prime - 1, (2L * prime) - 1)]];
            AxisRecipe recipe = new(length, 1, Factorization.Plain(length, target));
            Convolution = new AxisLayout(new AxisTask(new Operands(target, extents, [0]), 0, Residues.Cyclic(1, length), recipe), null);
        }
    }

    public VectorTarget Target { get; }

    public int Prime { get; }

    /// <summary>The convolution with the chirp, or null if the pass is summed.</summary>
    public AxisLayout? Convolution { get; }

    /// <summary>The pairs j and p − j.</summary>
    public int Pairs => Prime / 2;

    /// <summary>The pairs' sums and differences; or the convolution's input and output, and then its own scratch.</summary>
    public long ScratchScalars => ((Convolution is null ? Prime : 2L * Prime) * Target.Packet) + (Convolution?.SerialScalars ?? 0);

    /// <summary>A cosine and a sine for each two pairs; or the chirp, once as factors and once as packets. A pass has one table for both ways.</summary>
    public long TableScalars => Convolution is null ? 2 * Pairs * Integers.RoundUp(Pairs, PairsAtOnce) : (2L * Prime) + (((2L * Prime) - 1) * Target.Packet);
}
