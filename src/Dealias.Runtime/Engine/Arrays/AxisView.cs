using Dealias.Planning;

namespace Dealias.Engine;

/// <summary>How the indices of one axis of a problem fall on an array in memory.</summary>
/// <param name="Length">The array's length on this axis.</param>
/// <param name="Stride">The scalars from one element to the next. It is negative for a reversed axis.</param>
/// <param name="Live">The problem's indices that matter. The others read as zero, and are not written.</param>
/// <param name="Shift">The array's index for the problem's index 0.</param>
internal readonly record struct AxisView(long Length, long Stride, Extent Live, long Shift)
{
    /// <summary>An axis that the problem does not have.</summary>
    public static AxisView Absent => new(1, 0, new Extent(0, 1), 0);

    /// <summary>The live indices that lie within the array.</summary>
    public Extent Interior => Live.Within(new Extent(-Shift, Length - Shift));

    /// <summary>Finds the offset of an index, or returns false if it reads as zero.</summary>
    public bool TryOffset(long index, ConvolutionBoundary boundary, out long offset)
    {
        long place = index + Shift;
        bool inside = (ulong)place < (ulong)Length;
        offset = Stride * (inside ? place : Extend(place, boundary));
        return Live.Contains(index) && (inside || boundary != ConvolutionBoundary.Zero);
    }

    private long Extend(long place, ConvolutionBoundary boundary)
    {
        switch (boundary)
        {
            case ConvolutionBoundary.Periodic:
                return Integers.Modulo(place, Length);
            case ConvolutionBoundary.Symmetric:
                place = Integers.Modulo(place, 2 * Length);
                return Math.Min(place, (2 * Length) - 1 - place);
            case ConvolutionBoundary.Mirror when Length > 1:
                place = Integers.Modulo(place, (2 * Length) - 2);
                return Math.Min(place, (2 * Length) - 2 - place);
            default:
                return place < 0 ? 0 : Length - 1;
        }
    }
}
