using System.Numerics;
using Dealias.Codelets;
using static Dealias.Generators.Tests.Machine;

namespace Dealias.Generators.Tests;

/// <summary>Evaluates the compiled graphs of every target, Arm's included, against the definitions.</summary>
public class FormulaTests
{
    [Fact]
    public void SplitsAreThePapersPreprocessing() => ForEach([CodeletKind.Split], (machine, key, lane, lanes) =>
    {
        bool accumulates = key.Variant == CodeletVariant.Accumulating;
        for (int r = 0; r < key.Radix; r++)
        {
            Complex sum = Sum(key.Blocks, t =>
                Root(r * t, key.Radix) * (key.Variant == CodeletVariant.Untwiddled || (t == 0 && !accumulates) ? 1
                    : machine.Number("twiddles", t)) * Block(machine, key, t, lane));
            AssertClose(sum + (accumulates ? machine.Input($"residue{r}", 0, lane) : 0), machine.Output($"residue{r}", 0, lane), key);
        }
    });

    [Fact]
    public void MergesAreThePapersPostprocessing() => ForEach([CodeletKind.Merge], (machine, key, lane, lanes) =>
    {
        for (int t = 0; t < key.Blocks; t++)
        {
            Complex factor = key.Variant != CodeletVariant.Untwiddled ? Complex.Conjugate(machine.Number("twiddles", t))
                : key.Form == CodeletForm.Interleaved ? machine.Before("twiddles", 0) : 1;
            Complex sum = (factor * Sum(key.Radix, r => Root(-r * t, key.Radix) * machine.Input($"residue{r}", 0, lane)))
                + (key.Variant == CodeletVariant.Accumulating ? Block(machine, key, t, lane) : 0);
            Complex actual = key.Form switch
            {
                CodeletForm.Real => new Complex(machine.After($"block{t}", lane), sum.Imaginary),
                CodeletForm.Interleaved => Written(machine, $"block{t}", lane),
                _ => machine.Output($"block{t}", 0, lane),
            };
            AssertClose(sum, actual, key);
        }
    });

    [Fact]
    public void PassesAreTwiddledDfts() => ForEach([CodeletKind.ForwardPass, CodeletKind.InversePass], (machine, key, lane, lanes) =>
    {
        for (int k = 0; k < key.Radix; k++)
        {
            Complex expected = key.Kind == CodeletKind.ForwardPass
                ? Sum(key.Radix, t => Root(k * t, key.Radix) * Twiddle(t) * machine.Input($"block{t}", 0, lane))
                : Complex.Conjugate(Twiddle(k)) * Sum(key.Radix, t => Root(-k * t, key.Radix) * machine.Input($"block{t}", 0, lane));
            AssertClose(expected, machine.Output($"block{k}", 0, lane), key);
        }

        Complex Twiddle(int t) => t == 0 ? 1 : machine.Number("twiddles", t - 1);
    });

    [Fact]
    public void TranspositionsSwapRowsAndLanes() => ForEach([CodeletKind.RowsToLanes, CodeletKind.LanesToRows], (machine, key, lane, lanes) =>
    {
        for (int row = 0; row < lanes; row++)
        {
            (Complex before, Complex after) = key.Kind == CodeletKind.RowsToLanes
                ? (machine.Input($"block{row}", 0, lane), machine.Output("buffer", lane, row))
                : (machine.Input("buffer", lane, row), machine.Output($"block{row}", 0, lane));
            Assert.Equal(before, after);
        }
    });

    [Fact]
    public void AStripsEdgesAreDftsOfItsColumns() => ForEach([CodeletKind.StripSplit, CodeletKind.SortingPass], (machine, key, lane, lanes) =>
    {
        int column = machine.Target.ColumnOf(lane);
        for (int k = 0; k < key.Radix; k++)
        {
            bool sorts = key.Kind == CodeletKind.SortingPass;
            Complex expected = Sum(key.Radix, t => Root(k * t, key.Radix) * (!sorts ? machine.Number($"block{t}", column)
                : (t == 0 ? machine.Before("twiddles", 0) : machine.Number("twiddles", t)) * machine.Input($"residue{t}", 0, lane)));
            AssertClose(expected, sorts ? Written(machine, $"block{k}", column) : machine.Output($"residue{k}", 0, lane), key);
        }
    });

    [Fact]
    public void TurnsTwiddleAndTranspose() => ForEach([CodeletKind.ForwardTurn, CodeletKind.InverseTurn], (machine, key, lane, lanes) =>
    {
        for (int row = 0; row < lanes; row++)
        {
            Complex twiddle = machine.Input("twiddles", row, lane);
            Complex expected = machine.Input($"block{row}", 0, lane) * (key.Kind == CodeletKind.ForwardTurn ? twiddle : Complex.Conjugate(twiddle));
            AssertClose(expected, machine.Output($"residue{machine.Target.ColumnOf(lane)}", 0, machine.Target.ColumnOf(row)), key);
        }
    });

    [Fact]
    public void UntanglingPairsEachValueWithItsMirror() => ForEach([CodeletKind.Untangle], (machine, key, lane, lanes) =>
    {
        int k = machine.Target.ColumnOf(lane);
        (Complex a, Complex b) = (machine.Number("source", k), Complex.Conjugate(machine.Number("partner", lanes - 1 - k)));
        AssertClose(a + b + (machine.Input("roots", 0, lane) * (a - b)), Written(machine, "target", k), key);
        AssertClose(Complex.Conjugate(a + b - (machine.Input("roots", 0, lane) * (a - b))), Written(machine, "partnerTarget", lanes - 1 - k), key);
    });

    [Fact]
    public void TheRcmOperatorUnpacksMultipliesAndRepacks() => ForEach([CodeletKind.RcmLeaf, CodeletKind.MirroredRcmLeaf], (machine, key, lane, lanes) =>
    {
        if (key.Radix > 1)
        {
            return;
        }

        // The operator is a polynomial identity in ζ, so it holds for the machine's random root too, with 1/ζ for its conjugate.
        bool mirrored = key.Kind == CodeletKind.MirroredRcmLeaf;
        int other = mirrored ? lanes - 1 - lane : lane;
        Complex zeta = Complex.Sqrt(4 * (key.Form == CodeletForm.Tile ? machine.Input("roots", 0, lane) : machine.Number("roots", 0)));
        (Complex f, Complex partnerF) = Unpack(machine.Input("source", 0, lane), Conjugated(machine.Input("partner", 0, other)));
        (Complex g, Complex partnerG) = Unpack(machine.Input("kernel", 0, lane), Conjugated(machine.Input("partnerKernel", 0, other)));
        Complex even = ((f * g) + (partnerF * partnerG)) / 2;
        Complex odd = Complex.ImaginaryOne * ((f * g) - (partnerF * partnerG)) / 2 / zeta;
        AssertClose(even + odd, machine.Output("target", 0, lane), key);
        AssertClose(even - odd, Conjugated(machine.Output("partnerTarget", 0, other)), key);

        Complex Conjugated(Complex value) => mirrored ? Complex.Conjugate(value) : value;

        // The real array's spectrum at k, and its conjugate at M − k.
        (Complex, Complex) Unpack(Complex packed, Complex partner)
        {
            Complex turned = Complex.ImaginaryOne * (packed - partner) * zeta / 2;
            return (((packed + partner) / 2) - turned, ((packed + partner) / 2) + turned);
        }
    });

    private static Complex Written(Machine machine, string run, int index) => new(machine.After(run, 2 * index), machine.After(run, (2 * index) + 1));

    private static Complex Block(Machine machine, CodeletKey key, int t, int lane) => key.Form switch
    {
        CodeletForm.Real => machine.Before($"block{t}", lane),
        CodeletForm.Interleaved => machine.Number($"block{t}", lane),
        _ => machine.Input($"block{t}", 0, lane),
    };

    private static void ForEach(CodeletKind[] kinds, Action<Machine, CodeletKey, int, int> checkLane)
    {
        (VectorTarget Target, CodeletKey Key)[] codelets =
            [.. from target in VectorTarget.All from key in CodeletSet.All(target) where kinds.Contains(key.Kind) select (target, key)];
        Assert.NotEmpty(codelets);
        foreach ((VectorTarget target, CodeletKey key) in codelets)
        {
            Machine machine = new(target, key);
            for (int lane = 0; lane < target.Lanes; lane++)
            {
                checkLane(machine, key, lane, target.Lanes);
            }
        }
    }
}
