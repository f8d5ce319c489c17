using Dealias.Model;

namespace Dealias.Requests;

/// <summary>What a plan computes, apart from its shapes.</summary>
internal sealed record RequestKind(Element Element)
{
    public int OutputCount { get; init; } = 1;

    /// <summary>The number of factors that it pads for.</summary>
    public int Degree { get; init; } = 2;

    /// <summary>Whether it is the plan for a signal and a kernel, which alone has boundaries, correlations and batches.</summary>
    public bool IsPair { get; init; }

    /// <summary>Whether such a pair is convolved in <see cref="ConvolutionMode.Circular"/>: as a linear convolution of a periodic signal.</summary>
    public bool IsCircular { get; init; }

    public ConvolutionBoundary Boundary { get => IsCircular ? ConvolutionBoundary.Periodic : field; init; }

    /// <summary>For a pair, the most error of each output over the sum of its terms' magnitudes, or null.</summary>
    public double? MaxRelativeError { get; init; }

    /// <inheritdoc cref="Problem.HasMultiplier"/>
    public bool HasMultiplier { get; init; }

    /// <summary>Whether every axis is transformed at exactly its padded length.</summary>
    public bool IsCyclic { get; init; }

    /// <summary>Whether the arrays are spread over ranks. Then every axis is transformed, and a whole array may be of any size.</summary>
    public bool IsDistributed { get; init; }
}
