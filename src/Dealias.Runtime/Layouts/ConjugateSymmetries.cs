using Dealias.Codelets;
using Dealias.Model;

namespace Dealias.Layouts;

/// <summary>
/// Real hybrid dealiasing via conjugate symmetries: section 3 of the paper, and its appendix A when a group holds more than one residue.
/// Of n groups, group 0 takes a real FFT, each conjugate pair one complex FFT, and group n/2 a complex FFT of half the length.
/// </summary>
/// <example>
/// For 4 groups of 256, group 1 takes a complex FFT of 256 and stands for group 3 too, group 2 takes one of 128, and group 0 a real FFT.
/// </example>
/// <param name="problem">The problem.</param>
/// <param name="recipe">The recipe.</param>
/// <param name="whole">The first axis as if it took every residue.</param>
/// <param name="inner">The complex subconvolution.</param>
internal sealed class ConjugateSymmetries(Problem problem, Recipe recipe, AxisTask whole, Layout? inner)
{
    private readonly VectorTarget _target = whole.Operands.Target;
    private readonly long _order = whole.Residues.Order;

    /// <summary>Every complex transform is a multiple of this length.</summary>
    private readonly int _granule = whole.Recipe.IsTiled ? whole.Recipe.Radices[whole.Recipe.Radices.Length - 1] : 1;

    public Layout Build()
    {
        (long length, long count) = (whole.Residues.Length, whole.Residues.Count);
        List<Layout> parts = [recipe.PacksRealResidues ? Packed(0) : RealFft(whole.Operands, length)];
        if (count > 2)
        {
            parts.Add(new AxisLayout(Doubled(whole with { Residues = Pairs(length, count) }), inner));
        }

        if (count % 2 == 0)
        {
            parts.Add(recipe.PacksRealResidues ? Packed(count / 2) : Complex(whole.Operands, Half(length, count)));
        }

        return parts.Count == 1 ? parts[0] : new SumLayout([.. parts]);
    }

    /// <summary>
    /// The real FFT of the arrays wrapped to a length. It is the same three cases again, with q a prime factor of that length, down to a
    /// residue 0 so short that a complex FFT serves.
    /// </summary>
    private Layout RealFft(Operands operands, long length)
    {
        int radix = RealRadix(length);
        if (radix == 0)
        {
            return Complex(operands, new Residues(_order, length, 0, 1, 1));
        }

        long child = length / radix;
        Layout zero = RealRadix(child) == 0
            ? RealFft(operands, child)
            : new RealFoldLayout(operands, whole.Recipe.IsTiled ? _target.Lanes : 1, RealFft(operands.Folded(child), child));
        return new SumLayout([zero, Complex(operands, radix == 2 ? Half(child, radix) : Pairs(child, radix))]);
    }

    /// <summary>A prime whose residues are still whole tiles, or still fill the lanes; or 0.</summary>
    private int RealRadix(long length)
    {
        long shortest = inner is LaneLayout ? _target.Lanes : 1;
        foreach (int prime in Integers.Primes)
        {
            int parts = prime == 2 ? 4 : prime;
            if (length % (parts * _granule) == 0 && length / parts >= shortest)
            {
                return prime;
            }
        }

        return 0;
    }

    /// <summary>Residues 1 to ⌈q/2⌉ − 1 of a cyclic transform of q·length.</summary>
    private Residues Pairs(long length, long count) => new(_order, length, _order / (count * length), _order / (count * length), (count - 1) / 2);

    /// <summary>The even frequencies of residue q/2. The odd ones are their conjugates.</summary>
    private Residues Half(long length, long count) => new(_order, length / 2, _order / (count * length) * (count / 2), 1, 1);

    /// <summary>Residues that stand for their conjugates too contribute twice their real part, after residue 0 has contributed.</summary>
    private static AxisTask Doubled(AxisTask task) => task with { Scale = 2 * task.Scale, Accumulates = true };

    private AxisLayout Complex(Operands operands, Residues residues)
    {
        AxisTask task = whole with { Operands = operands, Residues = residues };
        return Refactored(residues.First == 0 ? task : Doubled(task), inner);
    }

    /// <summary>A self-conjugate residue by implicit packing: the combination that the paper's discussion proposes.</summary>
    private AxisLayout Packed(long residue)
    {
        // Packing halves the last axis. That is an inner axis of any sufficient length, or else this one.
        int last = problem.Rank - 1;
        int halving = last == 0 ? 2 : 1;
        var axes = (AxisRecipe[])recipe.Axes.Clone();
        if (last > 0)
        {
            long length = Integers.NextSmooth(Integers.CeilingDivide(problem.PaddedLengths[last], 2));
            axes[last] = new AxisRecipe(length, 1, Factorization.Plain(length, _target));
        }

        (AxisTask task, Layout? packedInner) = MethodLayouts.FirstAxis(problem, new Recipe(ConvolutionMethod.HybridRcm, recipe.InstructionSet, axes));
        Residues residues = new(_order / halving, whole.Residues.Length / halving, residue, 1, 1);
        return Refactored(task with { Residues = residues, Scale = halving * task.Scale, Accumulates = residue != 0 }, packedInner);
    }

    /// <summary>An axis whose length is not the recipe's. It starts with the largest radix at which every edge is unrolled.</summary>
    private AxisLayout Refactored(AxisTask task, Layout? subconvolution)
    {
        long length = task.Residues.Length;
        int leaf = subconvolution is not null ? 0 : task.Recipe.IsTiled ? _granule : Factorization.LargestLeaf(length);
        long above = length / Math.Max(leaf, 1);
        int first = 1;
        foreach (int radix in CodeletSet.Radices(_target))
        {
            bool unrolled = radix <= 8 && above % radix == 0 && Array.TrueForAll(
                task.Operands.Extents,
                extents => EdgeLayout.UnrolledSlots(task.Form, extents[0].InRunsOf(length / radix), radix, CodeletVariant.General) > 0);
            first = unrolled ? radix : first;
        }

        int[] radices = Factorization.Compose(first, above / first, leaf, _target);
        return new AxisLayout(task with { Recipe = task.Recipe with { Radices = radices } }, subconvolution);
    }
}
