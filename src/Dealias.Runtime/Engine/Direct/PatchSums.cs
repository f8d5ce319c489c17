using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Dealias.Codelets;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>Where the rows of a patch's input or output lie. Pitches count scalars.</summary>
internal unsafe struct PatchMemory<T>(T* start, long planePitch, long rowPitch)
    where T : unmanaged
{
    public T* Start = start;
    public nint PlanePitch = (nint)planePitch;
    public nint RowPitch = (nint)rowPitch;
}

/// <summary>The arithmetic of the direct sum. It convolves rows of scalars with real taps, so a complex kernel takes two passes.</summary>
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

    /// <param name="input">The first input that reaches the first output.</param>
    /// <param name="taps">The real or the imaginary part of the kernel's first element.</param>
    /// <param name="output">The first output.</param>
    /// <param name="rows">The rows of output, in whole combs.</param>
    /// <param name="scalars">The scalars in each, in whole combs.</param>
    public abstract void Run(PatchMemory<T> input, T* taps, PatchMemory<T> output, nint rows, nint scalars);
}

/// <inheritdoc/>
internal sealed unsafe class PatchSums<T, TVector, TLanes>(DirectLayout layout) : PatchSums<T>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TVector : unmanaged
    where TLanes : struct, ILanes<T, TVector>
{
    private readonly TapRun[] _runs = TapRun.Of(layout);
    private readonly nint _element = layout.Element;
    private readonly nint _tapStep = (nint)(layout.Element * (layout.StepsByRows ? layout.Kernel.Columns.Length : layout.VectorColumns));
    private readonly nint _vectorStep = layout.VectorColumns * layout.Element;
    private readonly bool _isShort = layout.Taps <= DirectLayout.TapsInSequence;

    private static nint Width => sizeof(TVector) / sizeof(T);

    public override void Run(PatchMemory<T> input, T* taps, PatchMemory<T> output, nint rows, nint scalars)
    {
        fixed (TapRun* runs = _runs)
        {
            Strip strip =
                new() { Input = input, Taps = taps, Runs = runs, RunsEnd = runs + _runs.Length, Element = _element, TapStep = _tapStep };
            (strip.InputStep, strip.OutputStep) = layout.StepsByRows ? (input.RowPitch, output.RowPitch) : (_vectorStep, _vectorStep);
            strip.Advance = layout.CombColumns * _element;
            for (nint row = 0; row < rows; row += layout.CombRows)
            {
                // Without vectors, the real and the imaginary parts are strips of their own.
                for (nint part = 0; part < _vectorStep; part += Width)
                {
                    strip.Input.Start = input.Start + (row * input.RowPitch) + part;
                    strip.Output = output.Start + (row * output.RowPitch) + part;
                    if (_isShort)
                    {
                        Sum(strip, scalars);
                        continue;
                    }

                    for (nint done = 0; done < scalars;
                        done += strip.Advance, strip.Input.Start += strip.Advance, strip.Output += strip.Advance)
                    {
                        SumPairwise(strip, (nint)layout.Taps);
                    }
                }
            }
        }
    }

    /// <summary>One comb, as the sum of those for each half of the runs.</summary>
    private static void SumPairwise(in Strip strip, nint taps)
    {
        if (taps <= DirectLayout.TapsInSequence)
        {
            Sum(strip, 1);
            return;
        }

        TapRun* middle = strip.Runs + ((strip.RunsEnd - strip.Runs) / 2);
        nint before = 0;
        for (TapRun* run = strip.Runs; run < middle; run++)
        {
            before += run->Count;
        }

        TVector* second = stackalloc TVector[DirectLayout.Depth];
        SumPairwise(strip with { RunsEnd = middle }, before);
        SumPairwise(strip with { Runs = middle, Output = (T*)second, OutputStep = Width }, taps - before);
        for (int vector = 0; vector < DirectLayout.Depth; vector++)
        {
            T* sum = strip.Output + (vector * strip.OutputStep);
            Store(sum, TLanes.Add(Load(sum), Load((T*)(second + vector))));
        }
    }

    /// <summary>The combs that start within some scalars of the strip's start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Sum(in Strip strip, nint scalars)
    {
        (nint step, nint tapStep) = (strip.InputStep, strip.TapStep);
        for (nint done = 0; done < scalars; done += strip.Advance)
        {
            TVector sum0 = default, sum1 = default, sum2 = default, sum3 = default;
            TVector sum4 = default, sum5 = default, sum6 = default, sum7 = default;
            for (TapRun* run = strip.Runs; run < strip.RunsEnd; run++)
            {
                T* input = strip.Input.Start + done + (run->Plane * strip.Input.PlanePitch) + (run->Row * strip.Input.RowPitch)
                    + (run->Column * strip.Element);
                T* tap = strip.Taps + (run->Tap * strip.Element);
                TVector input0 = Load(input), input1 = Load(input += step), input2 = Load(input += step), input3 = Load(input += step);
                TVector input4 = Load(input += step), input5 = Load(input += step), input6 = Load(input += step);
                int left = run->Count;
                do
                {
                    TVector factor = TLanes.Broadcast(*tap);
                    sum0 = TLanes.MultiplyAdd(input0, factor, sum0);
                    sum1 = TLanes.MultiplyAdd(input0 = input1, factor, sum1);
                    sum2 = TLanes.MultiplyAdd(input1 = input2, factor, sum2);
                    sum3 = TLanes.MultiplyAdd(input2 = input3, factor, sum3);
                    sum4 = TLanes.MultiplyAdd(input3 = input4, factor, sum4);
                    sum5 = TLanes.MultiplyAdd(input4 = input5, factor, sum5);
                    sum6 = TLanes.MultiplyAdd(input5 = input6, factor, sum6);
                    sum7 = TLanes.MultiplyAdd(input6 = Load(input += step), factor, sum7);
                    tap -= tapStep;
                }
                while (--left > 0);
            }

            T* output = strip.Output + done;
            Store(output, sum0);
            Store(output += strip.OutputStep, sum1);
            Store(output += strip.OutputStep, sum2);
            Store(output += strip.OutputStep, sum3);
            Store(output += strip.OutputStep, sum4);
            Store(output += strip.OutputStep, sum5);
            Store(output += strip.OutputStep, sum6);
            Store(output + strip.OutputStep, sum7);
        }
    }

    private static TVector Load(T* source) => Unsafe.ReadUnaligned<TVector>(source);

    private static void Store(T* target, TVector value) => Unsafe.WriteUnaligned(target, value);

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
        public nint Element;
        public TapRun* Runs;
        public TapRun* RunsEnd;
    }
}
