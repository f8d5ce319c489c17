namespace Dealias.Engine;

/// <summary>How a problem's indices fall on an array in memory. A problem of lower rank has absent leading axes.</summary>
/// <param name="Planes">The third axis from the end.</param>
/// <param name="Rows">The second axis from the end.</param>
/// <param name="Columns">The last axis.</param>
/// <param name="ElementScalars">1 for real elements, 2 for complex ones.</param>
internal readonly record struct ArrayView(AxisView Planes, AxisView Rows, AxisView Columns, int ElementScalars)
{
    /// <summary>The offset of the element whose indices are all 0. It is not 0 when axes are reversed.</summary>
    public long Origin { get; init; }

    public ConvolutionBoundary Boundary { get; init; }

    /// <summary>Whether complex elements are read conjugated.</summary>
    public bool Conjugates { get; init; }

    /// <summary>A view with one to three axes.</summary>
    public static ArrayView Of(ReadOnlySpan<AxisView> axes, int elementScalars) =>
        new(axes.Length > 2 ? axes[^3] : AxisView.Absent, axes.Length > 1 ? axes[^2] : AxisView.Absent, axes[^1], elementScalars);

    /// <summary>The same array with every axis reversed and every element conjugated: what turns a convolution into a correlation.</summary>
    public ArrayView Adjoint() => this with
    {
        Origin = Origin + Last(Planes) + Last(Rows) + Last(Columns),
        Planes = Planes with { Stride = -Planes.Stride },
        Rows = Rows with { Stride = -Rows.Stride },
        Columns = Columns with { Stride = -Columns.Stride },
        Conjugates = ElementScalars == 2 && !Conjugates,
    };

    private static long Last(AxisView axis) => (axis.Length - 1) * axis.Stride;
}
