using Dealias.Codelets;
using static System.FormattableString;

namespace Dealias.Model;

/// <summary>Which methods and recipes can serve a problem. A recipe that passes here cannot make a codelet leave its buffers.</summary>
internal static class MethodRules
{
    /// <summary>The most by which a recipe may pad an axis further than it needs, beyond one group. It bounds the tables.</summary>
    private const int MostPadding = 64;

    // No machine could hold a plan past either of these. Within them, no size of a layout wraps around unnoticed.
    private const double MostValues = 1L << 44;
    private const long MostGroups = 1 << 20;

    /// <summary>The pass of a prime up to this is summed. Beyond it, a convolution with a chirp is about as quick, and more accurate.</summary>
    public const int LargestSummedPrime = 127;

    public static bool IsExplicit(ConvolutionMethod method) => method is ConvolutionMethod.Explicit or ConvolutionMethod.ExplicitRcm;

    public static bool IsRcm(ConvolutionMethod method) => method is ConvolutionMethod.HybridRcm or ConvolutionMethod.ExplicitRcm;

    /// <summary>How many of the caller's elements one complex value of the transform stands for: 2 on a packed axis, otherwise 1.</summary>
    public static int Packing(ConvolutionMethod method, int axis, int rank) =>
        (method == ConvolutionMethod.RightAngle && axis == 0) || (IsRcm(method) && axis == rank - 1) ? 2 : 1;

    /// <summary>The same for any problem. A Hermitian one packs its last axis, unless that must have an odd length.</summary>
    public static int Packing(Problem problem, ConvolutionMethod method, int axis) => IsHalved(problem, axis)
        ? (problem.IsCyclic && problem.PaddedLengths[axis] % 2 == 1 ? 1 : 2)
        : Packing(method, axis, problem.Rank);

    /// <summary>Whether an axis holds half of a Hermitian array.</summary>
    public static bool IsHalved(Problem problem, int axis) => problem.Domain == Domain.Hermitian && axis == problem.Rank - 1;

    /// <summary>Why a method cannot serve a problem, or null if it can.</summary>
    public static string? Fault(Problem problem, ConvolutionMethod method) => method switch
    {
        _ when problem.HasMultiplier && IsRcm(method) => $"{method} never forms the spectra that a multiplier needs",
        ConvolutionMethod.Auto or ConvolutionMethod.Explicit => null,
        ConvolutionMethod.Hybrid => problem.Domain == Domain.Real ? "Hybrid is for complex data; use HybridRcm, HybridCs or RightAngle" : null,
        _ when problem.Domain != Domain.Real => $"{method} is for real data; use Hybrid",
        ConvolutionMethod.RightAngle when problem.IsCyclicOn(0) => "RightAngle wraps around with a change of sign, so it cannot be cyclic",
        _ => null,
    };

    /// <summary>Why a recipe cannot serve a problem, or null if it can.</summary>
    public static string? Fault(Problem problem, Recipe recipe)
    {
        if (Fault(problem, recipe.Method) is { } fault)
        {
            return fault;
        }

        if (recipe.Axes.Length != problem.Rank)
        {
            return Invariant($"it has {recipe.Axes.Length} axes, but the problem transforms {problem.Rank}");
        }

        if (recipe.PacksRealResidues && problem.HasMultiplier)
        {
            return "packed residues never form the spectra that a multiplier needs";
        }

        if (recipe.PacksRealResidues && problem.IsCyclicOn(problem.Rank - 1) && problem.Rank > 1)
        {
            return "packed residues choose their own length for the last axis, so they cannot be cyclic";
        }

        if (recipe.Axes.Aggregate(1.0, (values, axis) => values * axis.Length) > MostValues)
        {
            return "its padded arrays would be too large to address";
        }

        VectorTarget target = new(recipe.InstructionSet, problem.IsSingle);
        for (int axis = 0; axis < problem.Rank; axis++)
        {
            fault = RadixFault(recipe.Axes[axis], target, axis == problem.Rank - 1, problem.Rank, LargestPrime(problem, axis))
                ?? LengthFault(problem, recipe, axis, recipe.Axes[axis]);
            if (fault is not null)
            {
                return Invariant($"on axis {axis}, {fault}");
            }
        }

        return null;
    }

    /// <summary>Why the lengths of one axis cannot serve a problem, or null if they can. The recipe's own axes are not read.</summary>
    public static string? LengthFault(Problem problem, Recipe recipe, int axis, AxisRecipe choice)
    {
        int packing = Packing(problem, recipe.Method, axis);
        long length = choice.Length * packing;
        long needed = problem.PaddedLengths[axis];
        if (length < needed || (problem.IsCyclicOn(axis) && length != needed))
        {
            return Invariant($"it pads to {length}, but the problem needs {(problem.IsCyclicOn(axis) ? "exactly" : "at least")} {needed}");
        }

        if (choice.GroupCount > MostPadding + Integers.CeilingDivide(MostPadding * needed, choice.GroupLength))
        {
            return Invariant($"it pads to {length}, which is over {MostPadding} times the {needed} that the problem needs");
        }

        if (choice.GroupCount > MostGroups)
        {
            return Invariant($"q/D is {choice.GroupCount}, but the tables grow as its square, so it can be at most {MostGroups}");
        }

        if (IsExplicit(recipe.Method) && choice.ResidueCount != 1)
        {
            return Invariant($"q is {choice.ResidueCount}, but explicit padding has q = 1");
        }

        // Residue q/2 of real data, and a packed residue 0 in one dimension, take a complex FFT of half the length.
        bool halves = axis == 0 && recipe.Method == ConvolutionMethod.HybridCs
            && (choice.GroupCount % 2 == 0 || (recipe.PacksRealResidues && problem.Rank == 1));
        long granule = choice.IsTiled ? choice.Radices[choice.Radices.Length - 1] : 1;
        return halves && choice.GroupLength % (2 * granule) != 0
            ? Invariant($"HybridCs halves a residue, so D·m must be a multiple of {2 * granule}, but it is {choice.GroupLength}")
            : null;
    }

    /// <summary>
    /// The largest prime that a pass of an axis may have. Only an exact length needs one above 7, and only a multiplier needs a chirp: any
    /// other convolution can be padded instead.
    /// </summary>
    public static int LargestPrime(Problem problem, int axis) => !problem.IsCyclicOn(axis) ? 7 : problem.HasMultiplier ? int.MaxValue : LargestSummedPrime;

    private static string? RadixFault(AxisRecipe axis, VectorTarget target, bool isLast, int rank, int largestPrime)
    {
        int passes = axis.Radices.Length - (isLast ? 1 : 0);
        for (int level = 0; level < passes; level++)
        {
            int radix = axis.Radices[level];
            bool isPrime = level > 0 && radix <= largestPrime && Integers.RoughPrimes(radix).Contains(radix);
            if (Array.IndexOf(CodeletSet.Radices(target), radix) < 0 && (level, radix) != (0, 1) && !isPrime)
            {
                return Invariant($"{Names.Of(target.InstructionSet)} has no pass of radix {radix}");
            }
        }

        int leaf = axis.Radices[axis.Radices.Length - 1];
        return !isLast ? (axis.IsTiled ? "only the last axis can be tiled" : null)
            : passes == 0 ? "the last axis needs a radix for its split, which may be 1, and one for its leaf"
            : axis.IsTiled ? (leaf % target.Lanes != 0 || Array.IndexOf(CodeletSet.TilePackets(target), leaf / target.Lanes) < 0
                ? Invariant($"{target.Name} has no tile of {leaf} values") : null)
            : rank == 1 && target.Lanes > 1 ? "one dimension has no rows to fill the lanes, so it must be tiled"
            : leaf > CodeletSet.LargestLeaf ? Invariant($"there is no leaf of radix {leaf}")
            : null;
    }
}
