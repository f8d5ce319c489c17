using Dealias.Planning;
using static System.FormattableString;

namespace Dealias.Requests;

/// <summary>The checks that all plans of several arrays share.</summary>
internal static class MultiArrayOptions
{
    /// <summary>The most inputs, outputs or factors. Each array takes a stack frame while it is pinned.</summary>
    public const int MostArrays = 64;

    public static void CheckCount(int count, int least, string name)
    {
        if (count < least || count > MostArrays)
        {
            throw new ArgumentOutOfRangeException(name, count, Invariant($"The number should be from {least} to {MostArrays}."));
        }
    }

    public static void CheckShape(ReadOnlySpan<int> shape, string name)
    {
        if (shape.Length > Shapes.MostAxes)
        {
            throw new ArgumentException(
                Invariant($"The shape {Shapes.Spell(shape)} has {shape.Length} axes, but it should have 1 to {Shapes.MostAxes}."), name);
        }

        Shapes.Count(shape, name);
    }

    /// <summary>Refuses the options that a plan does not honour.</summary>
    /// <param name="options">The options.</param>
    /// <param name="rank">The number of axes.</param>
    /// <param name="plan">What messages call the plan.</param>
    /// <param name="modes">The modes that it has.</param>
    /// <param name="hasWindow">Whether it can compute a window.</param>
    public static void Check(ConvolutionOptions options, int rank, string plan, ConvolutionMode[] modes, bool hasWindow = false)
    {
        string? fault =
            !modes.Contains(options.Mode) ? $"Mode is {options.Mode}, but for {plan} it should be {Either(modes)}."
            : options.Boundary != ConvolutionBoundary.Zero
                ? $"Boundary is {options.Boundary}, but {plan} has none, so it should be left at Zero."
            : options.Window is not null && !hasWindow ? $"Window is set, but {plan} has none, so it should be null."
            : null;
        if (fault is not null)
        {
            throw OptionChecks.Refusal(fault);
        }

        ModeChecks.Check(options, rank);
    }

    /// <summary>The constraints, with the method that the options ask for, or else the first of those that can serve.</summary>
    public static Constraints Constraints(ConvolutionOptions options, int rank, ConvolutionMethod[] methods)
    {
        (Constraints constraints, ConvolutionMethod method) = (OptionChecks.Constraints(options, rank), options.Recipe?.Method ?? options.Method);
        return method == ConvolutionMethod.Auto || methods.Contains(method)
            ? constraints with { Method = method == ConvolutionMethod.Auto ? methods[0] : method }
            : throw OptionChecks.Refusal(
                $"The method is {method}, but for this plan it should be {Either([ConvolutionMethod.Auto, .. methods])}.");
    }

    /// <summary>The exact M that the options give for an axis of length L, or null.</summary>
    public static long? ExactLength(ConvolutionOptions options, int axis, int length)
    {
        int? padded = options.PaddedLengths?[axis];
        if (padded < length)
        {
            throw OptionChecks.Refusal(Invariant($"PaddedLengths[{axis}] is {padded}, but it should be at least the length of that axis, {length}."));
        }

        return padded ?? (options.Mode == ConvolutionMode.Circular ? length : null);
    }

    private static string Either<TEnum>(TEnum[] values) => $"{string.Join(", ", values[..^1])} or {values[^1]}";
}
