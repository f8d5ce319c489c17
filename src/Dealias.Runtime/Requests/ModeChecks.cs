using Dealias.Model;
using static System.FormattableString;

namespace Dealias.Requests;

/// <summary>Checks the options that say what to compute.</summary>
internal static class ModeChecks
{
    public static void Check(ConvolutionOptions options, int rank)
    {
        OptionChecks.Defined(options.Mode, nameof(options.Mode));
        OptionChecks.Defined(options.Boundary, nameof(options.Boundary));
        OptionChecks.PerAxis(options.Window, rank, nameof(options.Window));
        OptionChecks.PerAxis(options.PaddedLengths, rank, nameof(options.PaddedLengths));
        if (options is { Mode: ConvolutionMode.Circular, Boundary: not ConvolutionBoundary.Zero })
        {
            throw OptionChecks.Refusal(
                $"Boundary is {options.Boundary}, but a Circular convolution has no boundary, so it should be left at Zero.");
        }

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

    /// <summary>The window at some place in the options' lists, with the M that they give it.</summary>
    public static AxisWindow Padded(ConvolutionOptions options, int place, AxisWindow window)
    {
        (long length, long least) = (options.PaddedLengths?[place] ?? window.LeastLength, window.LeastLength);
        return length >= least
            ? window with { PaddedLength = length }
            : throw OptionChecks.Refusal(Invariant($"PaddedLengths[{place}] is {length}, but it should be at least {least} to be free of aliases."));
    }
}
