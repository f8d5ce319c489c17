namespace Dealias.Model;

/// <summary>How a problem's indices fall on an array in memory. A problem of lower rank has absent leading axes.</summary>
/// <param name="Planes">The third axis from the end.</param>
/// <param name="Rows">The second axis from the end.</param>
/// <param name="Columns">The last axis.</param>
/// <param name="ElementScalars">1 for real elements, 2 for complex ones. For the direct sum, an element may also be all the channels of a pixel.</param>
internal readonly record struct ArrayView(AxisView Planes, AxisView Rows, AxisView Columns, int ElementScalars)
{
    // Fields, so that the axes are read where they lie.
    public readonly AxisView Planes = Planes;
    public readonly AxisView Rows = Rows;
    public readonly AxisView Columns = Columns;

    /// <summary>The offset of the element whose indices are all 0. It is not 0 when axes are reversed.</summary>
    public long Origin { get; init; }

    public ConvolutionBoundary Boundary { get; init; }

    /// <summary>Whether complex elements are read conjugated.</summary>
    public bool Conjugates { get; init; }

    /// <summary>
    /// Whether the array wraps around its live indices, which start at 0, so that each reads as the sum of all that are congruent to it.
    /// </summary>
    public bool Folds { get; init; }

    /// <summary>What offsets and strides count.</summary>
    public SampleType Sample { get; init; }

    /// <summary>The distance between the scalars of an element. Only a pixel's channels can lie apart.</summary>
    public long PartStride { get; init; } = 1;

    /// <summary>A view with one to three axes.</summary>
    public static ArrayView Of(AxisView[] axes, int elementScalars)
    {
        axes = Box.InThreeAxes(axes, AxisView.Absent);
        return new(axes[0], axes[1], axes[2], elementScalars);
    }

    /// <summary>The offset of the element at some indices of the problem, if it were within the array.</summary>
    public long Offset(long plane, long row, long column) =>
        Origin + ((plane + Planes.Shift) * Planes.Stride) + ((row + Rows.Shift) * Rows.Stride)
            + ((column + Columns.Shift) * Columns.Stride);

    /// <summary>Some indices of a dense array that holds just those.</summary>
    public static ArrayView Dense(in Box box, int elementScalars) => new(
        Dense(box.Planes, box.Rows.Length * box.Columns.Length * elementScalars),
        Dense(box.Rows, box.Columns.Length * elementScalars),
        Dense(box.Columns, elementScalars),
        elementScalars);

    /// <summary>The same array through other axes.</summary>
    public ArrayView With(in AxisView planes, in AxisView rows, in AxisView columns) => new(planes, rows, columns, ElementScalars)
    {
        Origin = Origin,
        Boundary = Boundary,
        Conjugates = Conjugates,
        Folds = Folds,
        Sample = Sample,
        PartStride = PartStride,
    };

    /// <summary>For the view of a dense array, the same view of one whose elements lie so far apart.</summary>
    public ArrayView WithStrides(long planes, long rows, long columns)
    {
        ArrayView forward = With(Planes with { Stride = planes }, Rows with { Stride = rows }, Columns with { Stride = columns }) with { Origin = 0 };
        return Columns.Stride < 0 ? forward.Adjoint() with { Conjugates = Conjugates } : forward;
    }

    /// <summary>The part within a box, whose corner becomes index 0.</summary>
    public ArrayView Part(in Box box) => With(Planes.Part(box.Planes), Rows.Part(box.Rows), Columns.Part(box.Columns));

    /// <summary>
    /// The same array with every axis reversed and every element conjugated: what turns a convolution into a correlation.
    /// </summary>
    public ArrayView Adjoint() => With(Reversed(Planes), Reversed(Rows), Reversed(Columns)) with
    {
        Origin = Origin + Last(Planes) + Last(Rows) + Last(Columns),
        Conjugates = ElementScalars == 2 && !Conjugates,
    };

    private static AxisView Dense(Extent indices, long stride) => new(indices.Length, stride, indices, -indices.Start);

    private static AxisView Reversed(AxisView axis) => axis with { Stride = -axis.Stride };

    private static long Last(AxisView axis) => (axis.Length - 1) * axis.Stride;
}
