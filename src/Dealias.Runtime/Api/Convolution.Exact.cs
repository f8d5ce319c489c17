namespace Dealias;

public static partial class Convolution
{
    /// <summary>Computes the full convolution of any integers, result[n] = Σ kernel[k]·signal[n − k], with no error.</summary>
    /// <param name="signal">The signal, of 1 to 2³⁰ values. It is not written.</param>
    /// <param name="kernel">The kernel, likewise.</param>
    /// <returns>A new array.</returns>
    /// <exception cref="ArgumentException">An array is empty or too long.</exception>
    /// <exception cref="OverflowException">An output does not fit in 64 bits. Its terms need not.</exception>
    public static long[] ConvolveExact(ReadOnlySpan<long> signal, ReadOnlySpan<long> kernel) => ExactConvolution.Run(signal, kernel, modulus: 0);

    /// <summary>Computes the full convolution of any integers modulo a number, which need not be prime.</summary>
    /// <param name="signal">The signal, of 1 to 2³⁰ values. It is not written.</param>
    /// <param name="kernel">The kernel, likewise.</param>
    /// <param name="modulus">From 1 to 2⁶².</param>
    /// <returns>A new array of values from 0 up to the modulus, without it.</returns>
    /// <exception cref="ArgumentException">An array is empty or too long, or the modulus is out of range.</exception>
    public static long[] ConvolveModulo(ReadOnlySpan<long> signal, ReadOnlySpan<long> kernel, long modulus) =>
        modulus is >= 1 and <= ExactConvolution.LargestModulus ? ExactConvolution.Run(signal, kernel, modulus)
            : throw new ArgumentOutOfRangeException(nameof(modulus), modulus, "The modulus should be from 1 to 2⁶².");
}
