namespace Dealias;

/// <summary>Makes a partial type a convolution that is planned and compiled when the project is built.</summary>
/// <remarks>
/// The type gains the static members <c>Convolve</c>, <c>Correlate</c>, <c>Prepare</c>, <c>OutputLength</c>, <c>OutputShape</c> and
/// <c>Recipe</c>, which behave as those of <see cref="ConvolutionPlan{T}"/> do. Give either <see cref="L"/> or <see cref="Shape"/>.
/// </remarks>
/// <example>
/// <code>
/// [ConvolutionPlan(L = 1024, Dim = 2)]
/// public partial class Blur;
///
/// Blur.Convolve(signal, kernel, output);
/// </code>
/// </example>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class ConvolutionPlanAttribute : Attribute
{
    /// <summary>The signal's length on every axis.</summary>
    public int L { get; set; }

    /// <summary>The number of axes of length <see cref="L"/>: 1, 2 or 3. The default is 1.</summary>
    public int Dim { get; set; } = 1;

    /// <summary>The signal's length on each axis, in place of <see cref="L"/> and <see cref="Dim"/>.</summary>
    public int[]? Shape { get; set; }

    /// <summary>The kernel's length on each axis. The default is the signal's.</summary>
    public int[]? KernelShape { get; set; }

    /// <inheritdoc cref="ConvolutionOptions.Mode"/>
    public ConvolutionMode Mode { get; set; }

    /// <inheritdoc cref="ConvolutionOptions.Method"/>
    public ConvolutionMethod Method { get; set; }

    /// <inheritdoc cref="ConvolutionOptions.FftLengths"/>
    public int[]? FftLengths { get; set; }

    /// <inheritdoc cref="ConvolutionOptions.PaddedLengths"/>
    public int[]? PaddedLengths { get; set; }

    /// <summary><see cref="double"/> (the default), <see cref="float"/>, <see cref="System.Numerics.Complex"/> or <see cref="ComplexSingle"/>.</summary>
    public Type ElementType { get; set; } = typeof(double);
}
