using Dealias.Engine;
using Dealias.Model;
using Dealias.Requests;
using static System.FormattableString;

namespace Dealias;

/// <summary>Checks tensor spans against a plan's shapes, and against each other.</summary>
internal static unsafe class TensorChecks
{
    /// <summary>The array of a tensor span, once it is known to have a shape.</summary>
    /// <param name="start">Its pinned first element.</param>
    /// <param name="lengths">Its lengths.</param>
    /// <param name="strides">Its strides, in elements.</param>
    /// <param name="shape">The shape.</param>
    /// <param name="name">The parameter.</param>
    /// <param name="room">Room for two numbers on each axis.</param>
    public static StridedArray Of<TSample>(TSample* start, ReadOnlySpan<nint> lengths, ReadOnlySpan<nint> strides, int[] shape, string name, long* room)
        where TSample : unmanaged
    {
        SampleType sample = typeof(TSample) == typeof(byte) ? SampleType.Byte : typeof(TSample) == typeof(ushort) ? SampleType.UInt16 : SampleType.Scalar;
        StridedArray array = new(start, shape, sample == SampleType.Scalar ? Element.Of<TSample>().Scalars : 1, room) { Sample = sample };
        for (int axis = 0; axis < shape.Length; axis++)
        {
            if (lengths.Length != shape.Length || lengths[axis] != shape[axis])
            {
                throw new ArgumentException(
                    $"The {name} has the shape ({string.Join(", ", lengths.ToArray())}), but the plan needs {Shapes.Spell(shape)}.", name);
            }

            // An axis of length 1 has the stride 0, but it should not make a dense array look like another.
            array.Strides[axis] = shape[axis] > 1 ? strides[axis] * array.ElementScalars : array.Strides[axis];
        }

        return array;
    }

    /// <summary>An output must hold each element once. It may be an input, element for element, or share no memory with it.</summary>
    /// <param name="pair">The signal, the kernel and the output.</param>
    /// <param name="element">The plan's elements.</param>
    public static void CheckOutput(StridedArray* pair, Element element)
    {
        ref readonly StridedArray output = ref pair[2];
        for (int axis = 0; axis < output.Rank; axis++)
        {
            // Of any two axes, one must step over the whole of the other.
            long stride = output.Strides[axis], reach = 0;
            for (int inner = 0; inner < output.Rank; inner++)
            {
                reach += inner != axis && output.Strides[inner] <= stride ? output.Strides[inner] * (output.Lengths[inner] - 1) : 0;
            }

            if (output.Lengths[axis] > 1 && reach >= stride)
            {
                long given = stride / output.ElementScalars;
                throw OptionChecks.Refusal(
                    Invariant($"The output has the stride {given} on axis {axis}, but each of its elements should have a place of its own."), nameof(output));
            }
        }

        for (int input = 0; input < 2; input++)
        {
            if (pair[input].Start != null && !IsSame(pair[input], output)
                && Overlap.Exists(pair[input], output, element.IsSingle ? sizeof(float) : sizeof(double)))
            {
                throw Shapes.PartialOverlap(input == 0 ? "signal" : "kernel", nameof(output));
            }
        }
    }

    private static bool IsSame(in StridedArray left, in StridedArray right) => left.Start == right.Start && left.Sample == right.Sample
        && new Span<long>(left.Lengths, left.Rank).SequenceEqual(new Span<long>(right.Lengths, right.Rank))
        && new Span<long>(left.Strides, left.Rank).SequenceEqual(new Span<long>(right.Strides, right.Rank));
}
