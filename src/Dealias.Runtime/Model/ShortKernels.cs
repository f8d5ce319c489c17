using Dealias.Codelets;
using static System.FormattableString;

namespace Dealias.Model;

/// <summary>
/// The rules of the methods for a short kernel, <see cref="ConvolutionMethod.Direct"/> and <see cref="ConvolutionMethod.OverlapSave"/>.
/// Convolution commutes, so they take the input with fewer elements as the kernel.
/// </summary>
internal static class ShortKernels
{
    /// <summary>
    /// With this many terms for each element of the three arrays, the direct sum is several times slower than a transform.
    /// </summary>
    private const int MostTermsPerElement = 256;

    /// <summary>Up to these sizes a sum is small. They are a promise, so they depend on no machine.</summary>
    public const int SmallKernel = 25, SmallSum = 1024;

    public static bool Include(ConvolutionMethod method) => method is ConvolutionMethod.Direct or ConvolutionMethod.OverlapSave;

    public static bool SignalIsShorter(Problem problem) => Volume(problem.Inputs[0]) < Volume(problem.Inputs[1]);

    /// <summary>Whether the direct sum is worth weighing. Otherwise a tight cap on memory could turn milliseconds into hours.</summary>
    public static bool HasFewTerms(Problem problem)
    {
        (double signal, double kernel, double output) = (Volume(problem.Inputs[0]), Volume(problem.Inputs[1]), Volume(problem.Output));
        return output * Math.Min(signal, kernel) <= MostTermsPerElement * (signal + kernel + output);
    }

    /// <summary>Whether the shorter input or the whole sum is so small that Auto adds it up, which keeps whole numbers whole.</summary>
    public static bool IsSmall(Problem problem)
    {
        double terms = 1;
        for (int axis = 0; axis < problem.Rank; axis++)
        {
            (long signal, long kernel, Extent output) = (problem.Inputs[0][axis].Length, problem.Inputs[1][axis].Length, problem.Output[axis]);
            terms *= Before(output.End) - Before(output.Start);

            // The pairs of indices whose sum is below an end: a triangle, less the two corners that lie beyond the inputs.
            double Before(long end) => Triangle(end) - Triangle(end - signal) - Triangle(end - kernel) + Triangle(end - signal - kernel);
        }

        return Math.Min(Volume(problem.Inputs[0]), Volume(problem.Inputs[1])) <= SmallKernel || terms <= SmallSum;

        static double Triangle(long side) => side > 0 ? side * (side + 1.0) / 2 : 0;
    }

    public static Problem Exchanged(Problem problem) => problem with { Inputs = [problem.Inputs[1], problem.Inputs[0]] };

    /// <summary>The problem with its shorter input second.</summary>
    public static Problem Oriented(Problem problem) => SignalIsShorter(problem) ? Exchanged(problem) : problem;

    public static double Volume(Extent[] extents)
    {
        double volume = 1;
        foreach (Extent extent in extents)
        {
            volume *= extent.Length;
        }

        return volume;
    }

    /// <summary>
    /// The outputs that a section discards on an axis: the K − 1 that wrap around, and on the last axis, the rest of a vector.
    /// </summary>
    public static long Overlap(Problem oriented, InstructionSet set, int axis) =>
        Integers.RoundUp(
            oriented.Inputs[1][axis].Length - 1, axis == oriented.Rank - 1 ? new VectorTarget(set, oriented.IsSingle).Lanes : 1);

    /// <summary>The problem of one section. An axis that is not cut stays as it is, and so is padded implicitly.</summary>
    /// <param name="oriented">The whole.</param>
    /// <param name="set">The instruction set.</param>
    /// <param name="sections">For each axis, the outputs that a section keeps.</param>
    public static Problem Section(Problem oriented, InstructionSet set, long[] sections)
    {
        Problem section = oriented with
        {
            Inputs = [(Extent[])oriented.Inputs[0].Clone(), oriented.Inputs[1]],
            Output = (Extent[])oriented.Output.Clone(),
            PaddedLengths = (long[])oriented.PaddedLengths.Clone(),
        };
        for (int axis = 0; axis < sections.Length; axis++)
        {
            if (sections[axis] < oriented.Output[axis].Length)
            {
                // The discarded outputs are computed too, so that the result can take the signal's place in the buffers.
                section.PaddedLengths[axis] = Overlap(oriented, set, axis) + sections[axis];
                section.Inputs[0][axis] = section.Output[axis] = new Extent(0, section.PaddedLengths[axis]);
            }
        }

        return section;
    }

    /// <summary>Why a recipe of one of these methods cannot serve a problem of two arrays, or null if it can.</summary>
    public static string? Fault(Problem problem, Recipe recipe) =>
        problem.IsCyclic ? $"{recipe.Method} is not cyclic"
        : recipe.Sections is not { } sections ? null
        : sections.Length != problem.Rank ? Invariant($"it has {sections.Length} axes, but the problem transforms {problem.Rank}")
        : MethodRules.Fault(Section(Oriented(problem), recipe.InstructionSet, sections), recipe.Transform) is { } fault
            ? $"for a block, {fault}"
        : null;
}
