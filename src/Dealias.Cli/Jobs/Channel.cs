using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dealias.Cli.Jobs;

/// <summary>One channel of interleaved values.</summary>
/// <param name="Values">All channels. A complex element takes two entries, the real part first.</param>
/// <param name="Index">Which channel this is.</param>
/// <param name="Count">How many there are.</param>
/// <param name="IsComplex">Whether the elements are complex.</param>
internal readonly record struct Channel(double[] Values, int Index, int Count, bool IsComplex)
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

    /// <summary>Whether such a channel is a dense array of <typeparamref name="T"/> as it stands, and so needs no copy.</summary>
    public static bool IsDense<T>(int count, bool isComplex) => count == 1 && typeof(T) == (isComplex ? typeof(Complex) : typeof(double));

    /// <summary>The channel's own memory if it is dense, and otherwise <paramref name="copy"/>, which is allocated on first need.</summary>
    public Span<T> Dense<T>(ref T[]? copy)
        where T : unmanaged =>
        IsDense<T>(Count, IsComplex) ? MemoryMarshal.Cast<double, T>(Values.AsSpan()) : (copy ??= new T[Length]);

    /// <summary>The elements as a dense array.</summary>
    public ReadOnlySpan<T> Load<T>(ref T[]? copy)
        where T : unmanaged, INumberBase<T>
    {
        Span<T> dense = Dense(ref copy);
        for (int i = 0, end = IsDense<T>(Count, IsComplex) ? 0 : dense.Length; i < end; i++)
        {
            dense[i] = typeof(T) == typeof(Complex) ? Unsafe.BitCast<Complex, T>(this[i]) : T.CreateTruncating(Values[Offset(i)]);
        }

        return dense;
    }

    /// <summary>Takes in what was written to the span that <see cref="Dense"/> gave.</summary>
    public void Store<T>(ReadOnlySpan<T> dense)
        where T : unmanaged, INumberBase<T>
    {
        for (int i = 0, end = IsDense<T>(Count, IsComplex) ? 0 : dense.Length; i < end; i++)
        {
            this[i] = typeof(T) == typeof(Complex) ? Unsafe.BitCast<T, Complex>(dense[i]) : double.CreateTruncating(dense[i]);
        }
    }

    /// <summary>Σ h and Σ |h|.</summary>
    public (Complex Sum, double Weight) Totals()
    {
        (Complex sum, double weight) = (0, 0);
        for (int i = 0; i < Length; i++)
        {
            (sum, weight) = (sum + this[i], weight + this[i].Magnitude);
        }

        return (sum, weight);
    }

    private int Offset(int element) => ((element * Count) + Index) * Parts;
}
