using Dealias.Layouts;
using Dealias.Model;
using Dealias.Requests;

namespace Dealias.Separable;

/// <summary>The layout of what a pass hands to the next. A row holds the last axis that is convolved, and starts on a cache line.</summary>
internal sealed class StripBuffer
{
    /// <summary>Wider margins than so many scalars are no quicker to fill than the stage is.</summary>
    private const int WidestMargin = 128;

    /// <param name="whole">The request of the whole kernel.</param>
    /// <param name="passes">The passes of a strip.</param>
    /// <param name="reader">The one that reads the buffer.</param>
    public StripBuffer(Request whole, FactorPass[] passes, int reader)
    {
        (Shape, int along) = (passes[reader - 1].Request.OutputShape, whole.Windows[passes[^1].Place].Axis);
        long element = Request.Stride(Shape, along) * whole.Kind.Element.Scalars, margin = (whole.KernelShape[along] - 1) * element;
        HasMargins = reader == passes.Length - 1 && margin <= WidestMargin && Shape[along] * element < int.MaxValue - WidestMargin;
        Origin = HasMargins ? Integers.RoundUp(margin, 16) : 0;
        Pitch = Layout.Pitch((2 * Origin) + (Shape[along] * element));
        Rows = Request.Stride(Shape, -1) / Request.Stride(Shape, along - 1);
        Strides = Arrays.Tabulate(Shape.Length, axis =>
            axis < along ? Pitch * Request.Stride(Shape[..along], axis) : Request.Stride(Shape, axis) * whole.Kind.Element.Scalars);
    }

    public int[] Shape { get; }

    public long[] Strides { get; }

    /// <summary>Whether each row has room for <see cref="Margins"/>.</summary>
    public bool HasMargins { get; }

    /// <summary>Where the first element lies.</summary>
    public long Origin { get; }

    public long Rows { get; }

    public long Pitch { get; }

    public long Scalars => Rows * Pitch;
}
