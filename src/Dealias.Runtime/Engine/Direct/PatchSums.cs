using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Dealias.Codelets;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>The arithmetic of the direct sum. It convolves rows of scalars with real taps.</summary>
/// <remarks>For a complex kernel, x∗(c + id) = i·(x∗d) + x∗c: the sums with d are turned in their registers, and then go on with c.</remarks>
internal abstract unsafe class PatchSums<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static PatchSums<T> For(DirectLayout layout) => layout.Target.InstructionSet switch
    {
        InstructionSet.Avx512 => new PatchSums<T, Vector512<T>, Lanes512<T>>(layout),
        InstructionSet.Avx2 => new PatchSums<T, Vector256<T>, Lanes256<T>>(layout),
        InstructionSet.Scalar => new PatchSums<T, T, OneLane<T>>(layout),
        _ => new PatchSums<T, Vector128<T>, Lanes128<T>>(layout),
    };

    /// <summary>Sums a patch, and returns false if an output may not be finite.</summary>
    /// <param name="input">The first input that reaches the first output.</param>
    /// <param name="taps">The kernel, dense.</param>
    /// <param name="output">The first output.</param>
    /// <param name="rows">The rows of output, in whole combs.</param>
    /// <param name="scalars">The scalars in each: at least those of a comb. The last comb may overlap the one before.</param>
    /// <param name="call">What may cancel a long sum.</param>
    public abstract bool Run(in PatchMemory<T> input, T* taps, in PatchMemory<T> output, nint rows, nint scalars, Call<T> call);
}

/// <inheritdoc/>
internal sealed unsafe partial class PatchSums<T, TVector, TLanes>(DirectLayout layout) : PatchSums<T>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TVector : unmanaged
    where TLanes : struct, ILanes<T, TVector>
{
    /// <summary>A sweep of so many combs may spend one more, so that the others store whole vectors where they are aligned.</summary>
    private const int AlignedCombs = 12;

    private readonly TapRun[] _runs = SmallLoop(layout) == null ? TapRun.Of(layout) : [];
    private readonly nint _tapScalars = layout.TapScalars;
    private readonly nint _tapStep = (nint)(layout.TapScalars * (layout.StepsByRows ? layout.Kernel.Columns.Length : layout.VectorColumns));

    /// <summary>The scalars across one vector of a comb and the gap after it. Only runs along a row, or complex taps, need whole elements.</summary>
    private readonly nint _vectorStep = layout.StepsByRows && layout.TapScalars == 1 ? Width : layout.VectorColumns * layout.Element;
    private readonly bool _isShort = layout.Taps <= DirectLayout.TapsInSequence;

    /// <summary>What the swapped parts are multiplied by, to multiply by i. A single lane has one for each part.</summary>
    private readonly T[] _signs = [.. Enumerable.Range(0, 17).Select(lane => lane % 2 == 0 ? -T.One : T.One)];

    private static nint Width => sizeof(TVector) / sizeof(T);

    public override bool Run(in PatchMemory<T> input, T* taps, in PatchMemory<T> output, nint rows, nint scalars, Call<T> call)
    {
        if (_small != null)
        {
            return _small(this, input, taps, output, rows, scalars);
        }

        fixed (TapRun* runs = _runs)
        {
            Sweep sweep = new() { Input = input, Taps = taps, Runs = runs, RunsEnd = runs + _runs.Length, TapScalars = _tapScalars, TapStep = _tapStep };
            (sweep.InputStep, sweep.OutputStep) = layout.StepsByRows ? (input.RowPitch, output.RowPitch) : (_vectorStep, _vectorStep);
            sweep.Advance = _vectorStep * (layout.StepsByRows ? 1 : DirectLayout.Depth);
            TVector total = default;
            for (nint row = 0; row < rows; row += layout.CombRows)
            {
                // A step may hold several vectors, each with a sweep of its own. Without vectors, a complex part reads the other's input for d.
                for (nint part = 0; part < _vectorStep; part += Width)
                {
                    sweep.Input.Start = input.Start + (row * input.RowPitch) + part;
                    sweep.Output = output.Start + (row * output.RowPitch) + part;
                    sweep.First = _isShort && Width > 1 ? First(sweep.Output, scalars, sweep.Advance) & -_tapScalars : 0;
                    (sweep.Signs, sweep.Partner) = (Unsafe.As<T, TVector>(ref _signs[part & 1]), Width == 1 ? 1 - (2 * part) : 0);
                    total = TLanes.Add(total, _isShort ? Sum(sweep, scalars) : SumLong(sweep, scalars, call));
                }
            }

            return IsFinite(total);
        }
    }

    /// <summary>The second comb of a sweep starts one advance after this, so that it is aligned. The first starts at 0, and overlaps it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint First(T* output, nint scalars, nint advance)
    {
        nint excess = (nint)((nuint)output / (uint)sizeof(T)) & (Width - 1), spare = -scalars & (advance - 1);
        return excess <= spare || scalars >= AlignedCombs * advance ? -excess : 0;
    }

    /// <summary>One comb, as the sum of those for each half of the runs.</summary>
    private static void SumPairwise(in Sweep sweep, nint taps, Call<T> call)
    {
        if (taps <= DirectLayout.TapsInSequence)
        {
            Sum(sweep, sweep.Advance);
            return;
        }

        call.ThrowIfCancelled();
        TapRun* middle = sweep.Runs + ((sweep.RunsEnd - sweep.Runs) / 2);
        nint before = 0;
        for (TapRun* run = sweep.Runs; run < middle; run++)
        {
            before += run->Count;
        }

        TVector* second = stackalloc TVector[DirectLayout.Depth];
        SumPairwise(sweep with { RunsEnd = middle }, before, call);
        SumPairwise(sweep with { Runs = middle, Output = (T*)second, OutputStep = Width }, taps - before, call);
        for (int vector = 0; vector < DirectLayout.Depth; vector++)
        {
            T* sum = sweep.Output + (vector * sweep.OutputStep);
            Comb<T, TVector, TLanes>.Store(sum, TLanes.Add(Load(sum), Load((T*)(second + vector))));
        }
    }

    /// <summary>Sums the combs of some scalars, and returns the total of their vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static TVector Sum(in Sweep sweep, nint scalars)
    {
        (nint step, nint tapStep) = (sweep.InputStep, sweep.TapStep);
        TVector total = default;
        TVector* kept = &total; // Its address keeps it out of the registers, which the loop needs.
        for (nint done = 0, next = sweep.First; next < scalars; done = Math.Min(next += sweep.Advance, scalars - sweep.Advance))
        {
            Comb<T, TVector, TLanes> sums = default;
            (nint part, nint shift) = sweep.TapScalars == 1 ? (0, done) : (1, done + sweep.Partner);
            while (true)
            {
                for (TapRun* run = sweep.Runs; run < sweep.RunsEnd; run++)
                {
                    T* input = sweep.Input.Start + shift + (run->Plane * sweep.Input.PlanePitch) + (run->Row * sweep.Input.RowPitch) + run->Column;
                    T* tap = sweep.Taps + part + run->Tap;
                    TVector a = Load(input), b = Load(input += step), c = Load(input += step), d = Load(input += step);
                    TVector e = Load(input += step), f = Load(input += step), g = Load(input += step);

                    // The inputs stay in their registers, and change their roles instead.
                    for (int left = run->Count; ; left -= 7, tap -= tapStep)
                    {
                        a = sums.Add(*tap, a, b, c, d, e, f, g, input += step);
                        if (left == 1) { break; }
                        b = sums.Add(*(tap -= tapStep), b, c, d, e, f, g, a, input += step);
                        if (left == 2) { break; }
                        c = sums.Add(*(tap -= tapStep), c, d, e, f, g, a, b, input += step);
                        if (left == 3) { break; }
                        d = sums.Add(*(tap -= tapStep), d, e, f, g, a, b, c, input += step);
                        if (left == 4) { break; }
                        e = sums.Add(*(tap -= tapStep), e, f, g, a, b, c, d, input += step);
                        if (left == 5) { break; }
                        f = sums.Add(*(tap -= tapStep), f, g, a, b, c, d, e, input += step);
                        if (left == 6) { break; }
                        g = sums.Add(*(tap -= tapStep), g, a, b, c, d, e, f, input += step);
                        if (left == 7) { break; }
                    }
                }

                if (part == 0)
                {
                    break;
                }

                (part, shift) = (0, done);
                sums.Turn(sweep.Signs);
            }

            *kept = TLanes.Add(*kept, sums.Finish(sweep.Output + done, sweep.OutputStep * sizeof(T)));
        }

        return total;
    }

    /// <inheritdoc cref="Sum"/>
    private TVector SumLong(in Sweep sweep, nint scalars, Call<T> call)
    {
        (TVector total, Sweep comb) = (default, sweep);
        for (nint next = 0; next < scalars; next += sweep.Advance)
        {
            nint done = Math.Min(next, scalars - sweep.Advance);
            comb.Input.Start = sweep.Input.Start + done;
            comb.Output = sweep.Output + done;
            SumPairwise(comb, (nint)layout.Taps, call);
            for (int vector = 0; vector < DirectLayout.Depth; vector++)
            {
                total = TLanes.Add(total, Load(comb.Output + (vector * sweep.OutputStep)));
            }
        }

        return total;
    }

    private static TVector Load(void* source) => Comb<T, TVector, TLanes>.Load(source);

    /// <summary>Combs side by side, and the runs to sum for them.</summary>
    private struct Sweep
    {
        public PatchMemory<T> Input;
        public nint InputStep;
        public T* Output;
        public nint OutputStep;
        public nint Advance;

        /// <inheritdoc cref="PatchSums{T, TVector, TLanes}.First"/>
        public nint First;
        public T* Taps;
        public nint TapStep;
        public nint TapScalars;
        public nint Partner;
        public TVector Signs;
        public TapRun* Runs;
        public TapRun* RunsEnd;
    }
}
