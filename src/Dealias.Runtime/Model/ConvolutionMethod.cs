namespace Dealias;

/// <summary>How a convolution is computed. All methods give the same result, to rounding.</summary>
public enum ConvolutionMethod
{
    /// <summary>The method that the planner expects to be fastest.</summary>
    Auto = 0,

    /// <summary>The sum of products itself. It suits tiny kernels, and each output's error is relative to its own terms.</summary>
    Direct = 1,

    /// <summary>Pads with zeros in memory, and transforms real data to complex. The baseline of Murasko and Bowman.</summary>
    Explicit = 2,

    /// <summary>Pads with zeros in memory, and packs pairs of real values implicitly. Real data only.</summary>
    ExplicitRcm = 3,

    /// <summary>Hybrid dealiasing by conjugate symmetries. Real data only.</summary>
    HybridCs = 4,

    /// <summary>Hybrid dealiasing with implicit packing along the last axis. Real data only.</summary>
    HybridRcm = 5,

    /// <summary>Hybrid dealiasing modulo xⁿ − i on the first axis, where the product is element-wise. Real data only.</summary>
    RightAngle = 6,

    /// <summary>Hybrid dealiasing of complex data.</summary>
    Hybrid = 7,

    /// <summary>
    /// Cuts the longer input into overlapping blocks, and transforms each. It suits an input that is much shorter than the other.
    /// </summary>
    OverlapSave = 8,
}
