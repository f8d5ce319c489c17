using System.Numerics;
using Dealias.Model;
using Dealias.Requests;

namespace Dealias.Engine;

/// <summary>
/// What a call does about a NaN or an infinity, which a transform would spread to every output. It convolves with zeros in their place,
/// and then marks the outputs whose sums they enter.
/// </summary>
internal abstract unsafe class SlowPath
{
    public static SlowPath For(Runner runner) => runner.Request.Kind.Element.IsSingle ? new SlowPath<float>(runner) : new SlowPath<double>(runner);

    public abstract bool IsFinite(void** arrays, int input);

    /// <summary>Computes the whole output anew.</summary>
    public abstract void Run(void** arrays, Direction direction, in CallControl control);
}

/// <inheritdoc/>
internal sealed unsafe class SlowPath<T>(Runner runner) : SlowPath
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Request _request = runner.Request;

    private int Inputs => _request.InputLengths.Length;

    public override bool IsFinite(void** arrays, int input) => Samples<T>.FirstNonFinite((T*)arrays[input], Size(input)) == Size(input);

    public override void Run(void** arrays, Direction direction, in CallControl control)
    {
        // The inputs are read to the end, so an output that is one of them is written last.
        using NativeBuffer? detour = new Span<nint>(arrays, Inputs).Contains((nint)arrays[Inputs]) ? new(Size(Inputs) * sizeof(T)) : null;
        void** finite = stackalloc void*[Inputs + 1];
        finite[Inputs] = detour is null ? arrays[Inputs] : detour.Start;
        using (Rollback copies = new())
        {
            for (int input = 0; input < Inputs; input++)
            {
                finite[input] = IsFinite(arrays, input) ? arrays[input] : copies.Add(new NativeBuffer(Size(input) * sizeof(T))).Start;
                SpoiledOutputs<T>.CopyFinite((T*)arrays[input], (T*)finite[input], finite[input] == arrays[input] ? 0 : Size(input));
            }

            runner.RunUnguarded(finite, direction, control);
        }

        for (int input = 0; input < Inputs; input++)
        {
            if (finite[input] != arrays[input])
            {
                Mark((T**)arrays, input, (T*)finite[Inputs], direction, control);
            }
        }

        Scalars.Copy((T*)finite[Inputs], (T*)arrays[Inputs], detour is null ? 0 : Size(Inputs));
    }

    private static double Sign(T value) => value > T.Zero ? 1 : value < T.Zero ? -1 : 0;

    /// <summary>The scalars of an input, or of the output.</summary>
    private long Size(int array) => (long)(array < Inputs ? _request.InputLengths[array] : _request.OutputLength) * _request.Kind.Element.Scalars;

    private long Offset(long item, int array) => _request.Batch?.Offset(item, array) ?? 0;

    /// <summary>Adds to each output the sum of its terms in which one input's factor is not finite.</summary>
    private void Mark(T** arrays, int input, T* result, Direction direction, in CallControl control)
    {
        using NativeBuffer counts = NativeBuffer.Zeroed((long)_request.OutputLength * sizeof(long));
        SpoiledOutputs<T> spoiled = new(_request.Views(_request.Problem, direction), input, (long*)counts.Start);
        for (long item = 0, items = _request.Batch?.Items ?? 1; item < items; item++)
        {
            control.Cancellation.ThrowIfCancellationRequested();
            spoiled.AddCorners(arrays[input] + Offset(item, input), Offset(item, Inputs));
            spoiled.Integrate(Offset(item, Inputs));
        }

        using NativeBuffer? signs = _request.Kind.IsPair ? Signs(arrays, input, direction, control) : null;
        spoiled.Mark(result, Size(Inputs), signs is null ? null : (double*)signs.Start);
    }

    /// <summary>
    /// Convolves the signs of one input's infinities with those of the other's values, which in double precision is exact once rounded.
    /// Both parts of a complex product are sums of real terms, so that serves for each. It returns null if there is no infinity.
    /// </summary>
    private NativeBuffer? Signs(T** arrays, int input, Direction direction, in CallControl control)
    {
        using Rollback factors = new();
        void** signs = stackalloc void*[3];
        bool hasInfinity = false;
        foreach (int array in (ReadOnlySpan<int>)[input, 1 - input])
        {
            signs[array] = factors.Add(new NativeBuffer(Size(array) * sizeof(double))).Start;
            for (long index = 0, size = Size(array); index < size; index++)
            {
                ((double*)signs[array])[index] = array != input || T.IsInfinity(arrays[array][index]) ? Sign(arrays[array][index]) : 0;
                hasInfinity |= T.IsInfinity(arrays[array][index]);
            }

            if (!hasInfinity)
            {
                return null;
            }
        }

        using Rollback rollback = new();
        NativeBuffer sums = rollback.Add(new NativeBuffer(Size(2) * sizeof(double)));
        signs[2] = sums.Start;
        runner.Counter.RunUnguarded(signs, direction, control);
        rollback.Commit();
        return sums;
    }
}
