using Dealias.Model;

namespace Dealias.Engine;

/// <summary>Tells whether two arrays with strides share a byte. Two channels of a picture do not, and nor do its two halves.</summary>
/// <remarks>
/// They do if the distance between their starts is a sum of strides, each times an index of one array less an index of the other. Taking the
/// longest stride first leaves only a few factors to try for each.
/// </remarks>
/// <example>
/// The halves of 3×10 bytes start 5 apart. That is not 10·r + c for any r from −2 to 2 and c from −4 to 4.
/// </example>
internal static unsafe class Overlap
{
    public static bool Exists(in StridedArray left, in StridedArray right, int scalarBytes)
    {
        Span<Term> terms = stackalloc Term[left.Rank + right.Rank + 1];
        (int count, int leftBytes, int rightBytes) = (0, left.SampleBytes(scalarBytes), right.SampleBytes(scalarBytes));
        Add(terms, ref count, new Term(1, 1 - (rightBytes * right.ElementScalars), (leftBytes * left.ElementScalars) - 1));
        for (int axis = 0; axis < left.Rank; axis++)
        {
            Add(terms, ref count, new Term(left.Strides[axis] * leftBytes, 0, left.Lengths[axis] - 1));
            Add(terms, ref count, new Term(right.Strides[axis] * rightBytes, 1 - right.Lengths[axis], 0));
        }

        return IsSum((byte*)right.Start - (byte*)left.Start, terms[..count]);
    }

    /// <summary>Keeps the terms in order of falling strides, with one for each stride.</summary>
    private static void Add(Span<Term> terms, ref int count, Term term)
    {
        int place = 0;
        while (place < count && terms[place].Stride > term.Stride)
        {
            place++;
        }

        if (place < count && terms[place].Stride == term.Stride)
        {
            terms[place] = new(term.Stride, term.Least + terms[place].Least, term.Most + terms[place].Most);
        }
        else if (term.Stride > 0)
        {
            terms[place..count++].CopyTo(terms[(place + 1)..]);
            terms[place] = term;
        }
    }

    private static bool IsSum(long distance, ReadOnlySpan<Term> terms)
    {
        (long least, long most) = (0, 0);
        foreach (Term other in terms[1..])
        {
            (least, most) = (least + (other.Stride * other.Least), most + (other.Stride * other.Most));
        }

        Term term = terms[0];
        long last = Math.Min(term.Most, Integers.FloorDivide(distance - least, term.Stride));
        for (long factor = Math.Max(term.Least, -Integers.FloorDivide(most - distance, term.Stride)); factor <= last; factor++)
        {
            if (terms.Length == 1 || IsSum(distance - (factor * term.Stride), terms[1..]))
            {
                return true;
            }
        }

        return false;
    }

    private readonly record struct Term(long Stride, long Least, long Most);
}
