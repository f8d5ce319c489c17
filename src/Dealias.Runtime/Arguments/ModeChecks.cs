using Dealias.Planning;
using static System.FormattableString;

namespace Dealias.Arguments;

/// <summary>Checks the options that say what to compute.</summary>
internal static class ModeChecks
{
    public static void Check(ConvolutionOptions options, int[] signal, int[] kernel, int[] convolved, string kernelName)
    {
        OptionChecks.Defined(options.Mode, nameof(options.Mode));
        OptionChecks.Defined(options.Boundary, nameof(options.Boundary));
        CheckWindow(options, convolved.Length);
        if (options is { Mode: ConvolutionMode.Circular, Boundary: not ConvolutionBoundary.Zero })
        {
            throw OptionChecks.Refusal(
                $"Boundary is {options.Boundary}, but a Circular convolution has no boundary, so it should be left at Zero.");
        }

        if (options.Mode == ConvolutionMode.Valid && IsLongerSomewhere(signal, kernel) && IsLongerSomewhere(kernel, signal))
        {
            throw new ArgumentException(
                "In mode Valid one array should be at least as long as the other on every axis, "
                    + $"but the shapes are {Shapes.Spell(signal)} and {Shapes.Spell(kernel)}.",
                kernelName);
        }

        bool IsLongerSomewhere(int[] shape, int[] other) => convolved.Any(axis => shape[axis] > other[axis]);
    }

    public static void CheckWindow(ConvolutionOptions options, int rank)
    {
        OptionChecks.PerAxis(options.Window, rank, nameof(options.Window));
        if (options.Window is not null && options.Mode != ConvolutionMode.Full)
        {
            throw OptionChecks.Refusal($"Mode is {options.Mode}, but a Window is a part of the full result, so it should be Full.");
        }
    }

    /// <summary>The part of the full result that is wanted on the axis at some place in the options' lists.</summary>
    public static Extent Output(ConvolutionOptions options, int signal, int kernel, int place)
    {
        Extent whole = AxisWindow.OutputOf(options.Mode, signal, kernel);
        if (options.Window?[place] is not { } range)
        {
            return whole;
        }

        Extent part = new(Offset(range.Start), Offset(range.End));
        return part.Length > 0 && whole.Contains(part)
            ? part
            : throw OptionChecks.Refusal(
                Invariant($"Window[{place}] is {range}, but it should be a range within 0..{whole.End} that is not empty."));

        long Offset(Index index) => index.IsFromEnd ? whole.End - index.Value : index.Value;
    }

    /// <summary>M for each axis that is convolved.</summary>
    public static long[] PaddedLengths(ConvolutionOptions options, AxisWindow[] windows)
    {
        OptionChecks.PerAxis(options.PaddedLengths, windows.Length, nameof(options.PaddedLengths));
        long[] lengths = new long[windows.Length];
        for (int place = 0; place < windows.Length; place++)
        {
            lengths[place] = PaddedLength(options, place, windows[place].PaddedLength);
        }

        return lengths;
    }

    /// <summary>M for the axis at some place in the options' lists, given the least that is free of aliases.</summary>
    public static long PaddedLength(ConvolutionOptions options, int place, long least)
    {
        long length = options.PaddedLengths?[place] ?? least;
        return length >= least
            ? length
            : throw OptionChecks.Refusal(Invariant($"PaddedLengths[{place}] is {length}, but it should be at least {least} to be free of aliases."));
    }
}
