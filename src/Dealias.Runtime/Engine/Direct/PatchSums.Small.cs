using System.Runtime.CompilerServices;
using Dealias.Layouts;

namespace Dealias.Engine;

// The sums of small real kernels. Their runs are so short that finding each in a table would take as long as its multiply-adds.
internal sealed unsafe partial class PatchSums<T, TVector, TLanes>
{
    private readonly delegate*<PatchSums<T, TVector, TLanes>, in PatchMemory<T>, T*, in PatchMemory<T>, nint, nint, bool> _small = SmallLoop(layout);
    private readonly nint _planes = (nint)layout.Kernel.Planes.Length;
    private readonly nint _rows = (nint)layout.Kernel.Rows.Length;
    private readonly nint _columns = (nint)layout.Kernel.Columns.Length;
    private readonly nint _element = layout.Element;

    /// <summary>The loop for a layout, or null if its kernel is not small. A type with a byte for each row has the compiler unroll a run.</summary>
    private static delegate*<PatchSums<T, TVector, TLanes>, in PatchMemory<T>, T*, in PatchMemory<T>, nint, nint, bool> SmallLoop(DirectLayout layout) =>
        layout.IsFlat ? &SumFlat
        : layout is not { StepsByRows: true, TapScalars: 1, Taps: <= DirectLayout.TapsInSequence } ? null
        : layout.Kernel.Rows.Length switch
        {
            2 => &SumDown<InlineArray2<byte>>,
            3 => &SumDown<InlineArray3<byte>>,
            4 => &SumDown<InlineArray4<byte>>,
            5 => &SumDown<InlineArray5<byte>>,
            6 => &SumDown<InlineArray6<byte>>,
            7 => &SumDown<InlineArray7<byte>>,
            _ => null,
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool SumFlat(PatchSums<T, TVector, TLanes> kernel, in PatchMemory<T> input, T* taps, in PatchMemory<T> output, nint rows, nint scalars)
    {
        (nint advance, nint columns, nint element) = (DirectLayout.Depth * Width, kernel._columns, kernel._element);
        T* lastTap = taps + (kernel._planes * kernel._rows * columns) - 1;
        TVector total = default;
        for (nint row = 0; row < rows; row++)
        {
            T* source = input.Row(0, row), target = output.Row(0, row);
            for (nint done = 0, next = First(target, scalars, advance); next < scalars; done = Math.Min(next += advance, scalars - advance))
            {
                Comb<T, TVector, TLanes> sums = default;
                T* tap = lastTap, plane = source + done, line = plane;
                for (nint lines = kernel._rows; ;)
                {
                    T* inputs = line, end = tap - columns;
                    do
                    {
                        sums.Add(*tap, inputs);
                        inputs += element;
                    }
                    while (--tap > end);

                    if (tap < taps)
                    {
                        break;
                    }

                    line = --lines > 0 ? line + input.RowPitch : plane += input.PlanePitch;
                    lines = lines > 0 ? lines : kernel._rows;
                }

                total = TLanes.Add(total, sums.Finish(target + done, sizeof(TVector)));
            }
        }

        return IsFinite(total);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool SumDown<TRows>(
        PatchSums<T, TVector, TLanes> kernel, in PatchMemory<T> input, T* taps, in PatchMemory<T> output, nint rows, nint scalars)
        where TRows : unmanaged
    {
        (nint step, nint tapStep, nint columnStep) = (input.RowPitch * sizeof(T), -kernel._columns * sizeof(T), kernel._element * sizeof(T));
        T* lastTap = taps + (kernel._planes * sizeof(TRows) * kernel._columns) - 1;
        TVector total = default;
        TVector* kept = &total; // Its address keeps it out of the registers, which the loop needs.
        for (nint row = 0; row < rows; row += DirectLayout.Depth)
        {
            T* source = input.Row(0, row), target = output.Row(0, row);
            for (nint done = 0, next = First(target, scalars, Width); next < scalars; done = Math.Min(next += Width, scalars - Width))
            {
                Comb<T, TVector, TLanes> sums = default;
                byte* tap = (byte*)lastTap;
                for (T* plane = source + done; ; plane += input.PlanePitch)
                {
                    byte* inputs = (byte*)plane, end = tap + tapStep;
                    do
                    {
                        AddRun<TRows>(ref sums, inputs, step, tap, tapStep);
                        inputs += columnStep;
                    }
                    while ((tap -= sizeof(T)) > end);

                    if ((tap += (sizeof(TRows) - 1) * tapStep) < taps)
                    {
                        break;
                    }
                }

                *kept = TLanes.Add(*kept, sums.Finish(target + done, output.RowPitch * sizeof(T)));
            }
        }

        return IsFinite(total);
    }

    /// <summary>Adds the terms of a column of taps. Steps count bytes, so that one instruction can form most addresses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRun<TRows>(ref Comb<T, TVector, TLanes> sums, byte* first, nint step, byte* tap, nint tapStep)
        where TRows : unmanaged
    {
        byte* fourth = first + step + (2 * step), seventh = fourth + step + (2 * step), tenth = seventh + step + (2 * step);
        TVector a = Load(first), b = Load(first + step), c = Load(first + (2 * step)), d = Load(fourth);
        TVector e = Load(fourth + step), f = Load(fourth + (2 * step)), g = Load(seventh);
        a = sums.Add(*(T*)tap, a, b, c, d, e, f, g, seventh + step);
        b = sums.Add(*(T*)(tap + tapStep), b, c, d, e, f, g, a, seventh + (2 * step));
        if (sizeof(TRows) == 2) { return; }
        c = sums.Add(*(T*)(tap + (2 * tapStep)), c, d, e, f, g, a, b, tenth);
        if (sizeof(TRows) == 3) { return; }
        d = sums.Add(*(T*)(tap + tapStep + (2 * tapStep)), d, e, f, g, a, b, c, tenth + step);
        if (sizeof(TRows) == 4) { return; }
        e = sums.Add(*(T*)(tap + (4 * tapStep)), e, f, g, a, b, c, d, tenth + (2 * step));
        if (sizeof(TRows) == 5) { return; }
        f = sums.Add(*(T*)(tap + tapStep + (4 * tapStep)), f, g, a, b, c, d, e, tenth + step + (2 * step));
        if (sizeof(TRows) == 6) { return; }
        sums.Add(*(T*)(tap + (6 * tapStep)), g, a, b, c, d, e, f, tenth + (4 * step));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsFinite(TVector total) => Samples<T>.IsVectorFinite((T*)&total, (int)Width);
}
