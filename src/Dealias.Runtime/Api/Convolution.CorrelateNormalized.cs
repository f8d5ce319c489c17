using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Requests;

namespace Dealias;

public static partial class Convolution
{
    /// <summary>Matches a template: Pearson's coefficient between it and the image, at each place where it fits.</summary>
    /// <param name="image">The image, or a signal of any other kind. It is not written.</param>
    /// <param name="template">What to look for. It is not written.</param>
    /// <returns>
    /// A new array, indexed by the place of the template's first element. A score is within [−1, 1]. It is 0 where either side is flat, and NaN
    /// where either holds a value that is not finite.
    /// </returns>
    /// <exception cref="ArgumentException">An array is null or empty, or the template is longer than the image on some axis.</exception>
    [OverloadResolutionPriority(1)]
    public static double[] CorrelateNormalized(ReadOnlySpan<double> image, ReadOnlySpan<double> template) => Match(image, template);

    /// <inheritdoc cref="CorrelateNormalized(ReadOnlySpan{double}, ReadOnlySpan{double})"/>
    public static double[,] CorrelateNormalized(double[,] image, double[,] template) => (double[,])Match<double>(image, template);

    /// <inheritdoc cref="CorrelateNormalized(ReadOnlySpan{double}, ReadOnlySpan{double})"/>
    public static double[,,] CorrelateNormalized(double[,,] image, double[,,] template) => (double[,,])Match<double>(image, template);

    /// <inheritdoc cref="CorrelateNormalized(ReadOnlySpan{double}, ReadOnlySpan{double})"/>
    public static float[] CorrelateNormalized(ReadOnlySpan<float> image, ReadOnlySpan<float> template) => Match(image, template);

    /// <inheritdoc cref="CorrelateNormalized(ReadOnlySpan{double}, ReadOnlySpan{double})"/>
    public static float[,] CorrelateNormalized(float[,] image, float[,] template) => (float[,])Match<float>(image, template);

    /// <inheritdoc cref="CorrelateNormalized(ReadOnlySpan{double}, ReadOnlySpan{double})"/>
    public static float[,,] CorrelateNormalized(float[,,] image, float[,,] template) => (float[,,])Match<float>(image, template);

    private static T[] Match<T>(ReadOnlySpan<T> image, ReadOnlySpan<T> template)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var scores = new T[TemplateMatch.ScoreShape([image.Length], [template.Length])[0]];
        TemplateMatch.Score(image, [image.Length], template, [template.Length], scores);
        return scores;
    }

    private static Array Match<T>(Array image, Array template)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (int[] shape, int[] window) = (Shapes.Of(image, nameof(image)), Shapes.Of(template, nameof(template)));
        int[] places = TemplateMatch.ScoreShape(shape, window);
        Array scores = places.Length == 2 ? new T[places[0], places[1]] : new T[places[0], places[1], places[2]];
        TemplateMatch.Score<T>(
            Shapes.Flatten<T>(image, shape, nameof(image)),
            shape,
            Shapes.Flatten<T>(template, window, nameof(template)),
            window,
            Shapes.Flatten<T>(scores, places, nameof(scores)));
        return scores;
    }
}
