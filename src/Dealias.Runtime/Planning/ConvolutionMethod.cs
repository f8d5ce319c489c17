namespace Dealias;

/// <summary>How a convolution is computed. All methods give the same result, to rounding.</summary>
public enum ConvolutionMethod
{
    /// <summary>The method that the planner expects to be fastest.</summary>
    Auto = 0,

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
}
