using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Model;

namespace Dealias;

public static partial class Convolution
{
    /// <summary>Computes Σ signal[k + lag]·conj(kernel[k]): the convolution with the kernel reversed and conjugated.</summary>
    /// <param name="signal">The signal. It is not written.</param>
    /// <param name="kernel">The kernel. It is not written.</param>
    /// <param name="mode">Which part of the result to compute.</param>
    /// <returns>A new array.</returns>
    /// <exception cref="ArgumentException">An array is null or empty, the result is too large, or the mode cannot serve the shapes.</exception>
    [OverloadResolutionPriority(4)]
    public static double[] Correlate(ReadOnlySpan<double> signal, ReadOnlySpan<double> kernel, ConvolutionMode mode = ConvolutionMode.Full) =>
        Run(signal, kernel, In(mode), Direction.Correlation);

    /// <summary>Computes Σ signal[k + lag]·conj(kernel[k]): the convolution with the kernel reversed and conjugated.</summary>
    /// <param name="signal">The signal. It is not written.</param>
    /// <param name="kernel">The kernel. It is not written.</param>
    /// <param name="options">What to compute, and how.</param>
    /// <returns>A new array.</returns>
    /// <exception cref="ArgumentException">An array is null or empty, the result is too large, or the options cannot serve the shapes.</exception>
    [OverloadResolutionPriority(5)]
    public static double[] Correlate(ReadOnlySpan<double> signal, ReadOnlySpan<double> kernel, ConvolutionOptions options) =>
        Run(signal, kernel, options, Direction.Correlation);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionMode)"/>
    [OverloadResolutionPriority(4)]
    public static double[,] Correlate(double[,] signal, double[,] kernel, ConvolutionMode mode = ConvolutionMode.Full) =>
        (double[,])Run<double>(signal, kernel, In(mode), Direction.Correlation);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(5)]
    public static double[,] Correlate(double[,] signal, double[,] kernel, ConvolutionOptions options) =>
        (double[,])Run<double>(signal, kernel, options, Direction.Correlation);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionMode)"/>
    [OverloadResolutionPriority(4)]
    public static double[,,] Correlate(double[,,] signal, double[,,] kernel, ConvolutionMode mode = ConvolutionMode.Full) =>
        (double[,,])Run<double>(signal, kernel, In(mode), Direction.Correlation);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(5)]
    public static double[,,] Correlate(double[,,] signal, double[,,] kernel, ConvolutionOptions options) =>
        (double[,,])Run<double>(signal, kernel, options, Direction.Correlation);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionMode)"/>
    [OverloadResolutionPriority(2)]
    public static float[] Correlate(ReadOnlySpan<float> signal, ReadOnlySpan<float> kernel, ConvolutionMode mode = ConvolutionMode.Full) =>
        Run(signal, kernel, In(mode), Direction.Correlation);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(3)]
    public static float[] Correlate(ReadOnlySpan<float> signal, ReadOnlySpan<float> kernel, ConvolutionOptions options) =>
        Run(signal, kernel, options, Direction.Correlation);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionMode)"/>
    [OverloadResolutionPriority(2)]
    public static float[,] Correlate(float[,] signal, float[,] kernel, ConvolutionMode mode = ConvolutionMode.Full) =>
        (float[,])Run<float>(signal, kernel, In(mode), Direction.Correlation);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(3)]
    public static float[,] Correlate(float[,] signal, float[,] kernel, ConvolutionOptions options) =>
        (float[,])Run<float>(signal, kernel, options, Direction.Correlation);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionMode)"/>
    [OverloadResolutionPriority(2)]
    public static float[,,] Correlate(float[,,] signal, float[,,] kernel, ConvolutionMode mode = ConvolutionMode.Full) =>
        (float[,,])Run<float>(signal, kernel, In(mode), Direction.Correlation);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(3)]
    public static float[,,] Correlate(float[,,] signal, float[,,] kernel, ConvolutionOptions options) =>
        (float[,,])Run<float>(signal, kernel, options, Direction.Correlation);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionMode)"/>
    [OverloadResolutionPriority(0)]
    public static Complex[] Correlate(ReadOnlySpan<Complex> signal, ReadOnlySpan<Complex> kernel, ConvolutionMode mode = ConvolutionMode.Full) =>
        Run(signal, kernel, In(mode), Direction.Correlation);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(1)]
    public static Complex[] Correlate(ReadOnlySpan<Complex> signal, ReadOnlySpan<Complex> kernel, ConvolutionOptions options) =>
        Run(signal, kernel, options, Direction.Correlation);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionMode)"/>
    [OverloadResolutionPriority(0)]
    public static Complex[,] Correlate(Complex[,] signal, Complex[,] kernel, ConvolutionMode mode = ConvolutionMode.Full) =>
        (Complex[,])Run<Complex>(signal, kernel, In(mode), Direction.Correlation);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(1)]
    public static Complex[,] Correlate(Complex[,] signal, Complex[,] kernel, ConvolutionOptions options) =>
        (Complex[,])Run<Complex>(signal, kernel, options, Direction.Correlation);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionMode)"/>
    [OverloadResolutionPriority(0)]
    public static Complex[,,] Correlate(Complex[,,] signal, Complex[,,] kernel, ConvolutionMode mode = ConvolutionMode.Full) =>
        (Complex[,,])Run<Complex>(signal, kernel, In(mode), Direction.Correlation);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(1)]
    public static Complex[,,] Correlate(Complex[,,] signal, Complex[,,] kernel, ConvolutionOptions options) =>
        (Complex[,,])Run<Complex>(signal, kernel, options, Direction.Correlation);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionMode)"/>
    [OverloadResolutionPriority(-2)]
    public static ComplexSingle[] Correlate(
        ReadOnlySpan<ComplexSingle> signal, ReadOnlySpan<ComplexSingle> kernel, ConvolutionMode mode = ConvolutionMode.Full) =>
        Run(signal, kernel, In(mode), Direction.Correlation);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static ComplexSingle[] Correlate(ReadOnlySpan<ComplexSingle> signal, ReadOnlySpan<ComplexSingle> kernel, ConvolutionOptions options) =>
        Run(signal, kernel, options, Direction.Correlation);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionMode)"/>
    [OverloadResolutionPriority(-2)]
    public static ComplexSingle[,] Correlate(ComplexSingle[,] signal, ComplexSingle[,] kernel, ConvolutionMode mode = ConvolutionMode.Full) =>
        (ComplexSingle[,])Run<ComplexSingle>(signal, kernel, In(mode), Direction.Correlation);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static ComplexSingle[,] Correlate(ComplexSingle[,] signal, ComplexSingle[,] kernel, ConvolutionOptions options) =>
        (ComplexSingle[,])Run<ComplexSingle>(signal, kernel, options, Direction.Correlation);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionMode)"/>
    [OverloadResolutionPriority(-2)]
    public static ComplexSingle[,,] Correlate(ComplexSingle[,,] signal, ComplexSingle[,,] kernel, ConvolutionMode mode = ConvolutionMode.Full) =>
        (ComplexSingle[,,])Run<ComplexSingle>(signal, kernel, In(mode), Direction.Correlation);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static ComplexSingle[,,] Correlate(ComplexSingle[,,] signal, ComplexSingle[,,] kernel, ConvolutionOptions options) =>
        (ComplexSingle[,,])Run<ComplexSingle>(signal, kernel, options, Direction.Correlation);
}
