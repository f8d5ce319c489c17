using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Dealias.Cli.Formats;

namespace Dealias.Cli.Jobs;

/// <summary>One channel of interleaved values.</summary>
/// <param name="Values">All channels. A complex element takes two entries, the real part first.</param>
/// <param name="Index">Which channel this is.</param>
/// <param name="Count">How many there are.</param>
/// <param name="IsComplex">Whether the elements are complex.</param>
internal readonly record struct Channel(NumberArray Values, int Index, int Count, bool IsComplex)
{
    public int Length => Values.Length / (Count * Parts);

    private int Parts => IsComplex ? 2 : 1;

    /// <summary>An element. A real channel keeps only the real part of what is stored.</summary>
    public Complex this[int element]
    {
        get => new(Values[Offset(element)], IsComplex ? Values[Offset(element) + 1] : 0);
        set
        {
            Values[Offset(element)] = value.Real;
            if (IsComplex)
            {
                Values[Offset(element) + 1] = value.Imaginary;
            }
        }
    }

    /// <summary>A new channel of zeros like this one, by itself.</summary>
    public Channel Blank() => new(new NumberArray(Length * Parts, Values.Precision), 0, 1, IsComplex);

    /// <summary>Whether the elements are of a type as they stand, and so need no copy.</summary>
    public bool Holds<T>() => typeof(T) == (IsComplex ? typeof(Complex) : Values.Precision == Precision.Single ? typeof(float) : typeof(double));

    /// <summary>The channel's own memory if it holds that type, and otherwise <paramref name="copy"/>, which is allocated on first need.</summary>
    public TensorSpan<T> View<T>(ReadOnlySpan<int> shape, ref T[]? copy)
        where T : unmanaged
    {
        Span<nint> lengths = stackalloc nint[shape.Length], strides = stackalloc nint[shape.Length];
        for (int axis = shape.Length - 1, stride = Holds<T>() ? Count : 1; axis >= 0; stride *= shape[axis--])
        {
            (lengths[axis], strides[axis]) = (shape[axis], shape[axis] == 1 ? 0 : stride);
        }

        return new TensorSpan<T>(Holds<T>() ? Values.As<T>()[Index..] : copy ??= new T[Length], lengths, strides);
    }

    /// <summary>Fills the copy that <see cref="View"/> gave, if it gave one.</summary>
    public void CopyTo<T>(T[]? copy)
        where T : unmanaged, INumberBase<T>
    {
        for (int i = 0, end = Holds<T>() ? 0 : copy!.Length; i < end; i++)
        {
            copy![i] = typeof(T) == typeof(Complex) ? Unsafe.BitCast<Complex, T>(this[i]) : T.CreateTruncating(Values[Offset(i)]);
        }
    }

    /// <summary>Takes in what was written to that copy.</summary>
    public void CopyFrom<T>(T[]? copy)
        where T : unmanaged, INumberBase<T>
    {
        for (int i = 0, end = Holds<T>() ? 0 : copy!.Length; i < end; i++)
        {
            this[i] = typeof(T) == typeof(Complex) ? Unsafe.BitCast<T, Complex>(copy![i]) : double.CreateTruncating(copy![i]);
        }
    }

    /// <summary>Sets each element, given its index.</summary>
    public void Fill(Func<int, Complex> value)
    {
        for (int i = 0, length = Length; i < length; i++)
        {
            this[i] = value(i);
        }
    }

    /// <summary>Σ h and Σ |h|.</summary>
    public (Complex Sum, double Weight) Totals()
    {
        (Complex sum, double weight) = (0, 0);
        for (int i = 0, length = Length; i < length; i++)
        {
            (sum, weight) = (sum + this[i], weight + this[i].Magnitude);
        }

        return (sum, weight);
    }

    private int Offset(int element) => ((element * Count) + Index) * Parts;
}
