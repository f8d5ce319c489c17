namespace Dealias;

/// <summary>What the signal abcd holds beyond its ends. The pattern goes on as far as the kernel reaches.</summary>
public enum ConvolutionBoundary
{
    /// <summary>00·abcd·00.</summary>
    Zero,

    /// <summary>aa·abcd·dd.</summary>
    Edge,

    /// <summary>ba·abcd·dc.</summary>
    Symmetric,

    /// <summary>cb·abcd·cb.</summary>
    Mirror,

    /// <summary>cd·abcd·ab.</summary>
    Periodic,
}
