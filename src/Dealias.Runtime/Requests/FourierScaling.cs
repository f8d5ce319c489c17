namespace Dealias;

/// <summary>How a transform of N points is scaled, as NumPy's <c>norm</c> says it. With each, the inverse undoes the forward transform.</summary>
public enum FourierScaling
{
    /// <summary>The inverse divides by N.</summary>
    Backward,

    /// <summary>The forward transform divides by N, so that it gives the coefficients of a Fourier series.</summary>
    Forward,

    /// <summary>Both divide by √N, and so keep the sum of squares.</summary>
    Orthonormal,
}
