using System.Numerics;
using System.Runtime.InteropServices;

namespace Dealias.Cli.Formats;

/// <summary>A dense row-major array in memory.</summary>
/// <param name="Shape">The length of each axis.</param>
/// <param name="Values">The elements. A complex one takes two entries, the real part first.</param>
/// <param name="IsComplex">Whether the elements are complex.</param>
/// <param name="Kind">What the array stands for.</param>
internal sealed record DataArray(int[] Shape, double[] Values, bool IsComplex, DataKind Kind)
{
    /// <summary>The memory of <see cref="Values"/>, seen as complex numbers.</summary>
    public Span<Complex> ComplexValues => IsComplex
        ? MemoryMarshal.Cast<double, Complex>(Values.AsSpan())
        : throw new InvalidOperationException("The array is real.");

    /// <summary>Gives a single row or column of text its second axis back. Any other array is returned as it is.</summary>
    public DataArray AsLaidOut() => Kind is Table table ? this with { Shape = [table.Rows, table.Columns] } : this;
}
