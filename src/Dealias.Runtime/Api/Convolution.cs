using Dealias.Model;
using Dealias.Requests;

namespace Dealias;

/// <summary>Convolves or correlates two arrays in one call.</summary>
/// <remarks>
/// Plans for recent shapes are kept, up to 256 MiB in all, so a repeated call costs little more than its result's allocation.
/// To avoid that too, or to say when memory is freed, use a <see cref="ConvolutionPlan{T}"/>. Every method is thread-safe.
/// </remarks>
public static unsafe partial class Convolution
{
    private static readonly ConvolutionOptions[] _inMode = Array.ConvertAll(Enum.GetValues<ConvolutionMode>(), mode => new ConvolutionOptions { Mode = mode });

    /// <summary>The lag of each output of a correlation along one axis: output i is Σ signal[k + lags[i]]·conj(kernel[k]).</summary>
    /// <param name="signalLength">The signal's length on that axis.</param>
    /// <param name="kernelLength">The kernel's length on it.</param>
    /// <param name="mode">
    /// The correlation's mode. For a window, take the same range of the lags for <see cref="ConvolutionMode.Full"/>.
    /// </param>
    /// <returns>A new array of consecutive lags.</returns>
    /// <exception cref="ArgumentException">A length is below 1, the result is too large, or the mode is not defined.</exception>
    public static int[] Lags(int signalLength, int kernelLength, ConvolutionMode mode = ConvolutionMode.Full) =>
        PairRequest.Of(Element.Of<double>(), [signalLength], nameof(signalLength), [kernelLength], nameof(kernelLength), In(mode)).Lags(0);

    internal static ConvolutionOptions In(ConvolutionMode mode) => (uint)mode < _inMode.Length
        ? _inMode[(int)mode]
        : throw new ArgumentOutOfRangeException(
            nameof(mode), mode, $"The mode should be one of {string.Join(", ", Enum.GetNames<ConvolutionMode>())}.");

    private static T[] Run<T>(ReadOnlySpan<T> signal, ReadOnlySpan<T> kernel, ConvolutionOptions options, Direction direction)
        where T : unmanaged
    {
        ArgumentNullException.ThrowIfNull(options);
        ConvolutionPlan<T> plan = PlanCache.Shared.Get<T>([signal.Length], [kernel.Length], options);
        T[] result = GC.AllocateUninitializedArray<T>(plan.OutputLength);
        plan.Run(signal, kernel, result, direction, default);
        return result;
    }

    private static Array Run<T>(Array signal, Array kernel, ConvolutionOptions options, Direction direction)
        where T : unmanaged
    {
        ArgumentNullException.ThrowIfNull(options);
        (int[] signalShape, int[] kernelShape) = (Shapes.Of(signal, nameof(signal)), Shapes.Of(kernel, nameof(kernel)));
        ConvolutionPlan<T> plan = PlanCache.Shared.Get<T>(signalShape, kernelShape, options);
        int[] shape = plan.Request.OutputShape;
        Array result = shape.Length == 2 ? new T[shape[0], shape[1]] : new T[shape[0], shape[1], shape[2]];
        plan.Run(
            Shapes.Flatten<T>(signal, signalShape, nameof(signal)),
            Shapes.Flatten<T>(kernel, kernelShape, nameof(kernel)),
            Shapes.Flatten<T>(result, shape, nameof(result)),
            direction,
            default);
        return result;
    }
}
