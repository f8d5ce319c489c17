namespace Dealias;

/// <summary>Which part of a convolution to compute. On each axis, N is the signal's length and K is the kernel's.</summary>
public enum ConvolutionMode
{
    /// <summary>All N + K − 1 values.</summary>
    Full,

    /// <summary>N values, starting at index ⌊(K − 1)/2⌋ of the full result, as in SciPy.</summary>
    Same,

    /// <summary>The |N − K| + 1 values where one array overlaps the other wholly. One array must be at least as long on every axis.</summary>
    Valid,

    /// <summary>The first N values, as from a causal filter or a truncated product of polynomials.</summary>
    Truncated,

    /// <summary>The N values y[n] = Σ h[k]·x[(n − k) mod N].</summary>
    Circular,
}
