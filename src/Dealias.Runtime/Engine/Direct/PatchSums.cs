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
    /// <param name="scalars">The scalars in each, in whole combs.</param>
    /// <param name="call">What may cancel a long sum.</param>
    public abstract bool Run(in PatchMemory<T> input, T* taps, in PatchMemory<T> output, nint rows, nint scalars, Call<T> call);
}

/// <inheritdoc/>
internal sealed unsafe class PatchSums<T, TVector, TLanes>(DirectLayout layout) : PatchSums<T>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TVector : unmanaged
    where TLanes : struct, ILanes<T, TVector>
{
    private readonly TapRun[] _runs = TapRun.Of(layout);
    private readonly nint _tapScalars = layout.TapScalars;
    private readonly nint _advance = layout.CombColumns * layout.Element;
    private readonly nint _tapStep = (nint)(layout.TapScalars * (layout.StepsByRows ? layout.Kernel.Columns.Length : layout.VectorColumns));
    private readonly nint _vectorStep = layout.VectorColumns * layout.Element;
    private readonly bool _isShort = layout.Taps <= DirectLayout.TapsInSequence;

    /// <summary>What the swapped parts are multiplied by, to multiply by i. A single lane has one for each part.</summary>
    private readonly T[] _signs = [.. Enumerable.Range(0, 17).Select(lane => lane % 2 == 0 ? -T.One : T.One)];

    private static nint Width => sizeof(TVector) / sizeof(T);

    public override bool Run(in PatchMemory<T> input, T* taps, in PatchMemory<T> output, nint rows, nint scalars, Call<T> call)
    {
        fixed (TapRun* runs = _runs)
        {
            Strip strip = new() { Input = input, Taps = taps, Runs = runs, RunsEnd = runs + _runs.Length, TapScalars = _tapScalars, TapStep = _tapStep };
            (strip.InputStep, strip.OutputStep) = layout.StepsByRows ? (input.RowPitch, output.RowPitch) : (_vectorStep, _vectorStep);
            strip.Advance = _advance;
            TVector total = default;
            for (nint row = 0; row < rows; row += layout.CombRows)
            {
                // A step may hold several vectors, each with a strip of its own. Without vectors, a complex part reads the other's input for d.
                for (nint part = 0; part < _vectorStep; part += Width)
                {
                    strip.Input.Start = input.Start + (row * input.RowPitch) + part;
                    strip.Output = output.Start + (row * output.RowPitch) + part;
                    (strip.Signs, strip.Partner) = (Unsafe.As<T, TVector>(ref _signs[part & 1]), Width == 1 ? 1 - (2 * part) : 0);
                    total = TLanes.Add(total, _isShort ? Sum(strip, scalars) : SumLong(strip, scalars, call));
                }
            }

            return Samples<T>.IsVectorFinite((T*)&total, (int)Width);
        }
    }

    /// <summary>One comb, as the sum of those for each half of the runs.</summary>
    private static void SumPairwise(in Strip strip, nint taps, Call<T> call)
    {
        if (taps <= DirectLayout.TapsInSequence)
        {
            Sum(strip, 1);
            return;
        }

        call.ThrowIfCancelled();
        TapRun* middle = strip.Runs + ((strip.RunsEnd - strip.Runs) / 2);
        nint before = 0;
        for (TapRun* run = strip.Runs; run < middle; run++)
        {
            before += run->Count;
        }

        TVector* second = stackalloc TVector[DirectLayout.Depth];
        SumPairwise(strip with { RunsEnd = middle }, before, call);
        SumPairwise(strip with { Runs = middle, Output = (T*)second, OutputStep = Width }, taps - before, call);
        for (int vector = 0; vector < DirectLayout.Depth; vector++)
        {
            T* sum = strip.Output + (vector * strip.OutputStep);
            Store(sum, TLanes.Add(Load(sum), Load((T*)(second + vector))));
        }
    }

    /// <summary>Sums the combs that start within some scalars of the strip's start, and returns the total of their vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static TVector Sum(in Strip strip, nint scalars)
    {
        (nint step, nint tapStep) = (strip.InputStep, strip.TapStep);
        TVector total = default;
        TVector* kept = &total; // Its address keeps it out of the registers, which the loop needs.
        for (nint done = 0; done < scalars; done += strip.Advance)
        {
            Comb sums = default;
            (nint part, nint shift) = strip.TapScalars == 1 ? (0, done) : (1, done + strip.Partner);
            while (true)
            {
                for (TapRun* run = strip.Runs; run < strip.RunsEnd; run++)
                {
                    T* input = strip.Input.Start + shift + (run->Plane * strip.Input.PlanePitch) + (run->Row * strip.Input.RowPitch) + run->Column;
                    T* tap = strip.Taps + part + run->Tap;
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
                sums.Turn(strip.Signs);
            }

            *kept = TLanes.Add(*kept, sums.Finish(strip.Output + done, strip.OutputStep));
        }

        return total;
    }

    /// <inheritdoc cref="Sum"/>
    private TVector SumLong(Strip strip, nint scalars, Call<T> call)
    {
        TVector total = default;
        for (nint done = 0; done < scalars; done += strip.Advance, strip.Input.Start += strip.Advance, strip.Output += strip.Advance)
        {
            SumPairwise(strip, (nint)layout.Taps, call);
            for (int vector = 0; vector < DirectLayout.Depth; vector++)
            {
                total = TLanes.Add(total, Load(strip.Output + (vector * strip.OutputStep)));
            }
        }

        return total;
    }

    private static TVector Load(T* source) => Unsafe.ReadUnaligned<TVector>(source);

    private static void Store(T* target, TVector value) => Unsafe.WriteUnaligned(target, value);

    /// <summary>The sums of one comb. Everything is inlined, so they live in registers.</summary>
    private struct Comb
    {
        private TVector _0, _1, _2, _3, _4, _5, _6, _7;

        /// <summary>Adds a tap's terms. It loads the last sum's input once the first's is done with, and returns that.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public TVector Add(T tap, TVector a, TVector b, TVector c, TVector d, TVector e, TVector f, TVector g, T* next)
        {
            TVector factor = TLanes.Broadcast(tap);
            _0 = TLanes.MultiplyAdd(a, factor, _0);
            TVector h = Load(next);
            _1 = TLanes.MultiplyAdd(b, factor, _1);
            _2 = TLanes.MultiplyAdd(c, factor, _2);
            _3 = TLanes.MultiplyAdd(d, factor, _3);
            _4 = TLanes.MultiplyAdd(e, factor, _4);
            _5 = TLanes.MultiplyAdd(f, factor, _5);
            _6 = TLanes.MultiplyAdd(g, factor, _6);
            _7 = TLanes.MultiplyAdd(h, factor, _7);
            return h;
        }

        /// <summary>Multiplies by i. Adding zero keeps a zero from turning negative.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Turn(TVector signs)
        {
            _0 = TLanes.MultiplyAdd(TLanes.Swap(_0), signs, default);
            _1 = TLanes.MultiplyAdd(TLanes.Swap(_1), signs, default);
            _2 = TLanes.MultiplyAdd(TLanes.Swap(_2), signs, default);
            _3 = TLanes.MultiplyAdd(TLanes.Swap(_3), signs, default);
            _4 = TLanes.MultiplyAdd(TLanes.Swap(_4), signs, default);
            _5 = TLanes.MultiplyAdd(TLanes.Swap(_5), signs, default);
            _6 = TLanes.MultiplyAdd(TLanes.Swap(_6), signs, default);
            _7 = TLanes.MultiplyAdd(TLanes.Swap(_7), signs, default);
        }

        /// <summary>Stores the sums, and returns their total.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly TVector Finish(T* output, nint step)
        {
            Store(output, _0);
            Store(output += step, _1);
            Store(output += step, _2);
            Store(output += step, _3);
            Store(output += step, _4);
            Store(output += step, _5);
            Store(output += step, _6);
            Store(output + step, _7);
            return TLanes.Add(TLanes.Add(TLanes.Add(_0, _1), TLanes.Add(_2, _3)), TLanes.Add(TLanes.Add(_4, _5), TLanes.Add(_6, _7)));
        }
    }

    /// <summary>Combs side by side, and the runs to sum for them.</summary>
    private struct Strip
    {
        public PatchMemory<T> Input;
        public nint InputStep;
        public T* Output;
        public nint OutputStep;
        public nint Advance;
        public T* Taps;
        public nint TapStep;
        public nint TapScalars;
        public nint Partner;
        public TVector Signs;
        public TapRun* Runs;
        public TapRun* RunsEnd;
    }
}
