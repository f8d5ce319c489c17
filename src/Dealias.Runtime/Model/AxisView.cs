using System.Runtime.CompilerServices;

namespace Dealias.Model;

/// <summary>How the indices of one axis of a problem fall on an array in memory.</summary>
/// <param name="Length">The array's length on this axis.</param>
/// <param name="Stride">The scalars from one element to the next. It is negative for a reversed axis.</param>
/// <param name="Live">The problem's indices that matter. The others read as zero, and are not written.</param>
/// <param name="Shift">The array's index for the problem's index 0.</param>
internal readonly record struct AxisView(long Length, long Stride, Extent Live, long Shift)
{
    /// <summary>An axis that the problem does not have.</summary>
    public static AxisView Absent => new(1, 0, new Extent(0, 1), 0);

    /// <summary>All of an axis, whose stride is not known yet.</summary>
    public static AxisView Whole(long length) => new(length, 0, new Extent(0, length), 0);

    /// <summary>The live indices that lie within the array.</summary>
    public Extent Interior => Live.Within(new Extent(-Shift, Length - Shift));

    /// <summary>Some of the indices, of which the first becomes index 0.</summary>
    public AxisView Part(Extent indices) => new(Length, Stride, Live.Within(indices).Shifted(-indices.Start), Shift + indices.Start);

    /// <summary>Finds the offset of an index, or returns false if it reads as zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryOffset(long index, ConvolutionBoundary boundary, out long offset)
    {
        long place = index + Shift;
        bool inside = (ulong)place < (ulong)Length;
        offset = Stride * (inside || boundary == ConvolutionBoundary.Zero ? place : StretchAt(index, boundary).Place);
        return Live.Contains(index) && (inside || boundary != ConvolutionBoundary.Zero);
    }

    /// <summary>Where an index falls in the array, and how those after it go on.</summary>
    public Stretch StretchAt(long index, ConvolutionBoundary boundary)
    {
        long place = index + Shift;
        if ((ulong)place < (ulong)Length)
        {
            return new Stretch(place, 1, Length - place);
        }

        if (boundary == ConvolutionBoundary.Edge || Length == 1)
        {
            return place < 0 ? new Stretch(0, 0, -place) : new Stretch(Length - 1, 0, int.MaxValue);
        }

        // A period is the array, and then what a reflection brings back of it.
        long period =
            boundary == ConvolutionBoundary.Periodic ? Length : boundary == ConvolutionBoundary.Symmetric ? 2 * Length : (2 * Length) - 2;
        place = Integers.Modulo(place, period);
        return place < Length
            ? new Stretch(place, 1, Length - place)
            : new Stretch(period - place - (boundary == ConvolutionBoundary.Symmetric ? 1 : 0), -1, period - place);
    }
}

/// <summary>Consecutive indices that fall on an array evenly.</summary>
/// <param name="Place">The array's index for the first.</param>
/// <param name="Direction">What each of the others adds to it: 1, 0 or −1.</param>
/// <param name="Length">How many there are.</param>
internal readonly record struct Stretch(long Place, int Direction, long Length);
