using Dealias.Engine;
using Dealias.Model;
using Dealias.Requests;

namespace Dealias;

/// <summary>The convolution f¹ ∗ f² ∗ … ∗ fⁿ of two or more arrays of fixed shapes, with one transform for each and one back.</summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/>, <see cref="System.Numerics.Complex"/> or <see cref="ComplexSingle"/>.</typeparam>
/// <remarks>
/// The first array is the signal, and the full convolution of the others is the kernel. The mode or window then means what it does for
/// two arrays. In <see cref="ConvolutionMode.Valid"/>, the signal is whichever array is long enough. A NaN or an infinity makes NaN
/// of the outputs whose sums it enters, and of no others.
/// </remarks>
public sealed class MultipleConvolutionPlan<T> : MultiArrayPlan<T>
    where T : unmanaged
{
    /// <summary>Plans a convolution of several arrays.</summary>
    /// <param name="shapes">The shape of each input, as in <c>[[100], [20], [7]]</c>: 2 to 64 shapes, with the same 1 to 3 axes.</param>
    /// <param name="options">
    /// What to compute and how, or null for the full result. The mode cannot be circular, and there is no boundary.
    /// </param>
    /// <exception cref="ArgumentException">
    /// A shape is empty or too large, the ranks differ, or the options cannot serve the shapes.
    /// </exception>
    /// <exception cref="NotSupportedException"><typeparamref name="T"/> is another type.</exception>
    public MultipleConvolutionPlan(ReadOnlySpan<int[]> shapes, ConvolutionOptions? options = null)
        : this(Runner.Of(MultipleRequest.Of(Element.Of<T>(), shapes.ToArray(), options ?? ConvolutionOptions.Default)))
    {
    }

    internal MultipleConvolutionPlan(Runner runner)
        : base(runner)
    {
    }
}
