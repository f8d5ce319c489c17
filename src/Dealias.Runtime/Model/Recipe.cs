using System.Diagnostics.CodeAnalysis;
using Dealias.Codelets;
using Dealias.Model;

namespace Dealias;

/// <summary>Every choice that a plan made: its method, its instruction set, and how each axis is transformed.</summary>
/// <remarks>
/// A recipe prints on one line and parses back. Given to <see cref="ConvolutionOptions.Recipe"/>, it makes the same plan again, which
/// gives the same bits with any number of threads. Recipes are immutable, and equal when they print alike.
/// </remarks>
public sealed class Recipe : IEquatable<Recipe>
{
    internal Recipe(ConvolutionMethod method, InstructionSet instructionSet, AxisRecipe[] axes)
    {
        Method = method;
        InstructionSet = instructionSet;
        Axes = axes;
    }

    /// <summary>The method. It is never <see cref="ConvolutionMethod.Auto"/>.</summary>
    public ConvolutionMethod Method { get; }

    internal InstructionSet InstructionSet { get; }

    /// <summary>One entry for each axis that is transformed. Batch axes, and those on which every array has length 1, have none.</summary>
    internal AxisRecipe[] Axes { get; }

    /// <summary>Whether <see cref="ConvolutionMethod.HybridCs"/> computes residues 0 and q/2 by implicit packing.</summary>
    internal bool PacksRealResidues { get; init; }

    /// <summary>For <see cref="ConvolutionMethod.OverlapSave"/>, the outputs that a section keeps on each axis. Otherwise null.</summary>
    internal long[]? Sections { get; private init; }

    /// <summary>The recipe of each transform: that of a section, or else this one.</summary>
    internal Recipe Transform { get => field ?? this; private init; }

    /// <summary>Reads the text that <see cref="ToString"/> writes.</summary>
    /// <param name="text">A recipe, such as <c>right-angle avx2; m=128 p=8 q=8 D=8 radices=8*8*16 tiled in-place</c>.</param>
    /// <returns>The recipe. Whether it serves a problem is checked when a plan is made from it.</returns>
    /// <exception cref="ArgumentNullException"><paramref name="text"/> is null.</exception>
    /// <exception cref="FormatException">The text is not a recipe. The message says why.</exception>
    public static Recipe Parse(string text) => RecipeText.Parse(text ?? throw new ArgumentNullException(nameof(text)));

    /// <summary>Reads the text that <see cref="ToString"/> writes, without throwing.</summary>
    /// <param name="text">The text.</param>
    /// <param name="recipe">The recipe, or null if the text is not one.</param>
    /// <returns>Whether the text is a recipe.</returns>
    public static bool TryParse([NotNullWhen(true)] string? text, [NotNullWhen(true)] out Recipe? recipe)
    {
        try
        {
            recipe = text is null ? null : RecipeText.Parse(text);
        }
        catch (FormatException)
        {
            recipe = null;
        }

        return recipe is not null;
    }

    /// <summary>The recipe on one line, the same in every culture.</summary>
    /// <returns>The text.</returns>
    public override string ToString() => RecipeText.Format(this);

    /// <inheritdoc/>
    public bool Equals(Recipe? other) => other is not null && (ReferenceEquals(this, other) || ToString() == other.ToString());

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Recipe);

    /// <inheritdoc/>
    public override int GetHashCode() => StringComparer.Ordinal.GetHashCode(ToString());

    internal Recipe With(AxisRecipe[] axes) =>
        Sections is null ? new(Method, InstructionSet, axes) { PacksRealResidues = PacksRealResidues } : Transform.With(axes).InSections(Sections);

    /// <summary>Overlap-save with this recipe for each section.</summary>
    internal Recipe InSections(long[] sections) =>
        new(ConvolutionMethod.OverlapSave, InstructionSet, Axes) { Sections = sections, Transform = this };
}
