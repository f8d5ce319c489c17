using Dealias.Requests;

namespace Dealias;

/// <summary>Which transform to compute, and on how many threads. Every member has a default.</summary>
public sealed record FourierOptions
{
    /// <summary>
    /// The one to three axes to transform, counted from 0; or null for all. The others are a batch. For real data, the spectrum is halved on
    /// the one that is listed last. The list is copied when it is set, and compared by value.
    /// </summary>
    public IReadOnlyList<int>? Axes { get; init => field = ValueList.Copy(value); }

    /// <inheritdoc cref="ConvolutionOptions.MaxThreads"/>
    public int? MaxThreads { get; init; }

    /// <summary>Which direction divides by the number of points. By default it is the inverse.</summary>
    public FourierScaling Scaling { get; init; }
}
