using Dealias.Model;

namespace Dealias.Layouts;

/// <summary>
/// Overlap-save: the output is cut into sections. Each comes from a short transform of the signal that reaches it, whose first outputs have
/// wrapped around and are discarded.
/// </summary>
/// <example>
/// With 50 taps and vectors of 8, a transform of 512 discards 56 outputs and keeps 456. So section 2 reads the signal from 2·456 − 56 = 856
/// up to 1368, and writes outputs 912 up to 1368.
/// </example>
internal sealed class OverlapSaveLayout(Problem oriented, Recipe recipe, Layout section, Grid sections, Sharing sharing)
    : RepeatedLayout(section, sections.Count, kernels: 1, turns: 1, sharing)
{
    /// <summary>The whole problem, with its shorter input second.</summary>
    public Problem Problem => oriented;

    public Problem Section => ShortKernels.Section(oriented, recipe.InstructionSet, recipe.Sections!);

    public Grid Sections => sections;

    /// <summary>For planes, rows and columns, the outputs that a section discards; or −1 if the axis is not cut.</summary>
    public long[] Overlaps => Box.InThreeAxes(
        [.. oriented.Output.Select((output, axis) =>
            recipe.Sections![axis] < output.Length ? ShortKernels.Overlap(oriented, recipe.InstructionSet, axis) : -1)],
        -1L);
}
