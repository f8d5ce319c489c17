using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>Moves elements between interleaved items, where each position has one of every item, and dense ones.</summary>
/// <param name="interleaved">The first item's element at the first position.</param>
/// <param name="stride">The scalars from one position to the next there.</param>
/// <param name="dense">The first dense item.</param>
/// <param name="pitch">The scalars from one dense item to the next.</param>
/// <param name="element">The scalars in an element.</param>
internal readonly unsafe struct Transposition<T>(T* interleaved, nint stride, T* dense, nint pitch, int element)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Side = 4;

    /// <summary>Positions are often a page or more apart, and the processor does not prefetch so far.</summary>
    private const int PositionsAhead = 8;

    /// <summary>A few items that fill no square go one at a time, over positions that stay in the first cache.</summary>
    private const int NarrowPositions = 128;

    private const int ConvertedScalars = 1024;

    public enum Way
    {
        ToDense,
        FromDense,
    }

    /// <summary>How far after the interleaved items those lie that will be moved soon.</summary>
    public nint AheadBytes { get; init; } = Moves<T>.AheadBytes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(nint positions, nint items, Way way, SampleType sample)
    {
        if (sample == SampleType.Scalar)
        {
            Run(positions, items, way);
        }
        else
        {
            RunConverting(positions, items, way, sample);
        }
    }

    /// <summary>Whole samples pass through a few interleaved scalars.</summary>
    private void RunConverting(nint positions, nint items, Way way, SampleType sample)
    {
        // A few items make one element, and their positions one row. More are a row for each position.
        bool isOneRow = items <= DirectLayout.MostChannels;
        ArrayView view = new(AxisView.Absent, AxisView.Absent, AxisView.Absent with { Stride = isOneRow ? stride : 1 }, isOneRow ? (int)items : 1)
        {
            Sample = sample,
        };
        T* scalars = stackalloc T[ConvertedScalars];
        for (nint first = 0, count; first < positions; first += count)
        {
            count = Math.Min(ConvertedScalars / items, positions - first);
            Transposition<T> part = new(scalars, items, dense + first, pitch, 1);
            part.Run(way == Way.FromDense ? count : 0, items, way);
            for (nint position = 0, length = isOneRow ? count : 1; position < count; position += length)
            {
                T* samples = Conversion<T>.At(interleaved, view, (first + position) * stride);
                if (way == Way.ToDense)
                {
                    Conversion<T>.Read(samples, view.Columns.Stride, view, scalars + (position * items), length * items);
                }
                else
                {
                    Conversion<T>.Write(scalars + (position * items), view, samples, length * items);
                }
            }

            part.Run(way == Way.ToDense ? count : 0, items, way);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(nint positions, nint items, Way way)
    {
        nint position = !Avx2.IsSupported || element > 1 || items != stride ? 0
            : items == 2 ? Pairs(positions, way)
            : items == 3 && typeof(T) == typeof(float) ? Triples(positions, way)
            : 0;
        nint squares = element == 1 && Avx.IsSupported && items >= Side ? items : 0;
        (nint sourceStep, nint targetStep) = way == Way.ToDense ? (stride, pitch) : (pitch, stride);
        for (nint block = squares == 0 && Math.Abs(stride) <= 8 ? NarrowPositions : Side; position < positions; position += block)
        {
            T* across = interleaved + (position * stride), along = dense + (position * element);
            nint side = Math.Min(block, positions - position), item = 0;
            if (Math.Abs(stride) == items * element)
            {
                Prefetch.Lines((byte*)across + (Math.Sign(stride) * Moves<T>.AheadBytes), side * items * element * sizeof(T));
            }

            for (nint row = 0; row < Side && Math.Abs(stride) > items * element; row++)
            {
                Prefetch.Lines(across + ((PositionsAhead + row) * stride), (items * element * sizeof(T)) + 56);
            }

            for (; side == Side && item < squares; item += Side)
            {
                // The last square may overlap the one before.
                T* mixed = across + Math.Min(item, items - Side), own = along + (Math.Min(item, items - Side) * pitch);
                Square(way == Way.ToDense ? mixed : own, sourceStep, way == Way.ToDense ? own : mixed, targetStep);
            }

            for (; item < items; item++)
            {
                T* mixed = across + (item * element), own = along + (item * pitch);
                if (way == Way.ToDense)
                {
                    Line(mixed, stride, own, element, side);
                }
                else
                {
                    Line(own, element, mixed, stride, side);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Square(T* source, nint sourceStep, T* target, nint targetStep)
    {
        if (typeof(T) == typeof(double))
        {
            double* rows = (double*)source, later = rows + (2 * sourceStep), columns = (double*)target;
            for (int half = 0; half < Side; half += 2, columns += 2 * targetStep)
            {
                var even = Vector256.Create(Vector128.Load(rows + half), Vector128.Load(later + half));
                var odd = Vector256.Create(Vector128.Load(rows + sourceStep + half), Vector128.Load(later + sourceStep + half));
                Avx.UnpackLow(even, odd).Store(columns);
                Avx.UnpackHigh(even, odd).Store(columns + targetStep);
            }

            return;
        }

        float* from = (float*)source, to = (float*)target;
        (Vector128<float> a, Vector128<float> b) = (Vector128.Load(from), Vector128.Load(from + sourceStep));
        (Vector128<float> c, Vector128<float> d) = (Vector128.Load(from + (2 * sourceStep)), Vector128.Load(from + (3 * sourceStep)));
        (a, b, c, d) = (Sse.UnpackLow(a, c), Sse.UnpackLow(b, d), Sse.UnpackHigh(a, c), Sse.UnpackHigh(b, d));
        Sse.UnpackLow(a, b).Store(to);
        Sse.UnpackHigh(a, b).Store(to + targetStep);
        Sse.UnpackLow(c, d).Store(to + (2 * targetStep));
        Sse.UnpackHigh(c, d).Store(to + (3 * targetStep));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Line(T* source, nint sourceStep, T* target, nint targetStep, nint count)
    {
        if (element == 1)
        {
            Moves<T>.Move(source, sourceStep, target, targetStep, count, 1);
            return;
        }

        for (; count > 0; count--, source += sourceStep, target += targetStep)
        {
            Unsafe.CopyBlockUnaligned(target, source, (uint)(2 * sizeof(T)));
        }
    }

    /// <summary>The same as <see cref="Pairs"/> for three colours of floats.</summary>
    /// <remarks>In three vectors, a colour holds each lane once. So two blends collect it, and one permutation puts it in order.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private nint Triples(nint positions, Way way)
    {
        // The lanes whose numbers leave 1 when divided by 3, and those that leave 2.
        const byte Ones = 0b1001_0010, Twos = 0b0010_0100;
        Vector256<int> reds = Vector256.Create(0, 3, 6, 1, 4, 7, 2, 5), blues = Vector256.Create(2, 5, 0, 3, 6, 1, 4, 7);
        Vector256<int> greens = way == Way.ToDense ? Vector256.Create(1, 4, 7, 2, 5, 0, 3, 6) : Vector256.Create(5, 0, 3, 6, 1, 4, 7, 2);
        for (nint next = 0; next < positions && positions >= 8; next += 8)
        {
            nint position = Math.Min(next, positions - 8);
            float* mixed = (float*)interleaved + (3 * position), red = (float*)dense + position, green = red + pitch, blue = green + pitch;
            Prefetch.Line((byte*)mixed + AheadBytes);
            Prefetch.Line((byte*)mixed + AheadBytes + NativeBuffer.Alignment);
            if (way == Way.ToDense)
            {
                (Vector256<float> a, Vector256<float> b, Vector256<float> c) =
                    (Avx.LoadVector256(mixed), Avx.LoadVector256(mixed + 8), Avx.LoadVector256(mixed + 16));
                Avx2.PermuteVar8x32(Blend(a, b, c), reds).Store(red);
                Avx2.PermuteVar8x32(Blend(c, a, b), greens).Store(green);
                Avx2.PermuteVar8x32(Blend(b, c, a), blues).Store(blue);
            }
            else
            {
                Vector256<float> a = Avx2.PermuteVar8x32(Avx.LoadVector256(red), reds), b = Avx2.PermuteVar8x32(Avx.LoadVector256(green), greens);
                Vector256<float> c = Avx2.PermuteVar8x32(Avx.LoadVector256(blue), blues);
                Blend(a, b, c).Store(mixed);
                Blend(c, a, b).Store(mixed + 8);
                Blend(b, c, a).Store(mixed + 16);
            }
        }

        return positions >= 8 ? positions : 0;

        static Vector256<float> Blend(Vector256<float> zeros, Vector256<float> ones, Vector256<float> twos) =>
            Avx.Blend(Avx.Blend(zeros, ones, Ones), twos, Twos);
    }

    /// <summary>Moves whole vectors of two channels, and returns how many positions that was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private nint Pairs(nint positions, Way way)
    {
        nint lanes = Vector256<T>.Count, whole = positions / lanes * lanes;
        for (T* mixed = interleaved, left = dense, right = dense + pitch; left < dense + whole; mixed += 2 * lanes, left += lanes, right += lanes)
        {
            Prefetch.Line((byte*)mixed + AheadBytes);
            if (way == Way.ToDense)
            {
                Vector256<T> low = Vector256.Load(mixed), high = Vector256.Load(mixed + lanes);
                SwapMiddle(typeof(T) == typeof(float) ? Avx.Shuffle(low.AsSingle(), high.AsSingle(), 0b10_00_10_00).As<float, T>() : Low(low, high))
                    .Store(left);
                SwapMiddle(typeof(T) == typeof(float) ? Avx.Shuffle(low.AsSingle(), high.AsSingle(), 0b11_01_11_01).As<float, T>() : High(low, high))
                    .Store(right);
            }
            else
            {
                Vector256<T> first = SwapMiddle(Vector256.Load(left)), second = SwapMiddle(Vector256.Load(right));
                Low(first, second).Store(mixed);
                High(first, second).Store(mixed + lanes);
            }
        }

        return whole;

        static Vector256<T> SwapMiddle(Vector256<T> values) => Avx2.Permute4x64(values.AsDouble(), 0b11_01_10_00).As<double, T>();
        static Vector256<T> Low(Vector256<T> left, Vector256<T> right) => typeof(T) == typeof(float)
            ? Avx.UnpackLow(left.AsSingle(), right.AsSingle()).As<float, T>()
            : Avx.UnpackLow(left.AsDouble(), right.AsDouble()).As<double, T>();
        static Vector256<T> High(Vector256<T> left, Vector256<T> right) => typeof(T) == typeof(float)
            ? Avx.UnpackHigh(left.AsSingle(), right.AsSingle()).As<float, T>()
            : Avx.UnpackHigh(left.AsDouble(), right.AsDouble()).As<double, T>();
    }
}
