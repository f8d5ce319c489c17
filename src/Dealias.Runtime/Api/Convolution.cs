using Dealias.Arguments;

namespace Dealias;

/// <summary>Convolves or correlates two arrays in one call.</summary>
/// <remarks>
/// Plans for recent shapes are kept, up to 256 MiB in all, so a repeated call costs little more than its result's allocation.
/// To avoid that too, or to say when memory is freed, use a <see cref="ConvolutionPlan{T}"/>. Every method is thread-safe.
/// </remarks>
public static partial class Convolution
{
    private static ConvolutionOptions In(ConvolutionMode mode) => Enum.IsDefined(mode)
        ? new ConvolutionOptions { Mode = mode }
        : throw new ArgumentOutOfRangeException(nameof(mode), mode, $"The mode should be one of {string.Join(", ", Enum.GetNames<ConvolutionMode>())}.");

    private static T[] Run<T>(ReadOnlySpan<T> signal, ReadOnlySpan<T> kernel, ConvolutionOptions options, bool correlates)
        where T : unmanaged
    {
        ArgumentNullException.ThrowIfNull(options);
        ConvolutionPlan<T> plan = PlanCache.Shared.Get<T>([signal.Length], [kernel.Length], options);
        T[] result = GC.AllocateUninitializedArray<T>(plan.OutputLength);
        plan.Convolve(signal, kernel, result, correlates, default);
        return result;
    }

    private static Array Run<T>(Array signal, Array kernel, ConvolutionOptions options, bool correlates)
        where T : unmanaged
    {
        ArgumentNullException.ThrowIfNull(options);
        (int[] signalShape, int[] kernelShape) = (Shapes.Of(signal, nameof(signal)), Shapes.Of(kernel, nameof(kernel)));
        ConvolutionPlan<T> plan = PlanCache.Shared.Get<T>(signalShape, kernelShape, options);
        int[] shape = plan.Request.OutputShape;
        Array result = shape.Length == 2 ? new T[shape[0], shape[1]] : new T[shape[0], shape[1], shape[2]];
        plan.Convolve(
            Shapes.Flatten<T>(signal, signalShape, nameof(signal)),
            Shapes.Flatten<T>(kernel, kernelShape, nameof(kernel)),
            Shapes.Flatten<T>(result, shape, nameof(result)),
            correlates,
            default);
        return result;
    }
}
