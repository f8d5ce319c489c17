using System.Numerics;
using System.Numerics.Tensors;
using Dealias.Model;
using Dealias.Requests;

namespace Dealias.Engine;

/// <summary>Holds each output of a pair to a relative error. It bounds the transform's error, and sums directly what that does not vouch for.</summary>
internal abstract unsafe class ErrorGuard
{
    /// <summary>A runner's guard, or null if it needs none.</summary>
    public static ErrorGuard? For(Runner runner) =>
        runner.Request.Kind.MaxRelativeError is null || runner.Pipeline.Blueprint.Recipe.Method == ConvolutionMethod.Direct ? null
        : runner.Request.Kind.Element.IsSingle ? new ErrorGuard<float>(runner) : new ErrorGuard<double>(runner);

    /// <summary>Computes the whole output.</summary>
    public abstract void Run(void** arrays, Direction direction, in CallControl control, void* spectrum);
}

/// <inheritdoc/>
internal sealed unsafe class ErrorGuard<T> : ErrorGuard
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int StagedScalars = 2048;

    /// <summary>An output on its own takes about so many times as long as it does in the direct method.</summary>
    private const int LoneSumCost = 32;

    private readonly Runner _runner;
    private readonly Request _request;

    /// <summary>For each direction, one item of each array of the linear problem.</summary>
    private readonly ArrayView[][] _views;

    /// <summary>An output of at least this times the inputs' norms is right enough, since its terms' magnitudes sum to no less than it.</summary>
    private readonly double _trusted;

    public ErrorGuard(Runner runner)
    {
        (_runner, _request) = (runner, runner.Request);
        _views = [_request.Views(_request.Problem, Direction.Convolution), _request.Views(_request.Problem, Direction.Correlation)];

        // For each of three transforms: the levels, and the sums that are taken in sequence, over blocks, groups and primes.
        double roundings = 100 + (3 * runner.Pipeline.Blueprint.Recipe.Axes.Sum(axis =>
            (8 * Math.Log2(2 * axis.Length)) + axis.BlockCount + axis.GroupCount + Integers.RoughPrimes(axis.GroupLength).Sum()));
        _trusted = roundings * _request.Kind.Element.Roundoff * (1 + (1 / _request.Kind.MaxRelativeError!.Value));
    }

    private Runner Direct => field ??= Runner.Of(_request.Summed()).Closed();

    public override void Run(void** arrays, Direction direction, in CallControl control, void* spectrum)
    {
        // The inputs are read to the end, so an output that is one of them is written last.
        long scalars = (long)_request.OutputLength * _request.Kind.Element.Scalars;
        using NativeBuffer? detour = arrays[2] == arrays[0] || arrays[2] == arrays[1] ? new(scalars * sizeof(T)) : null;
        void** working = stackalloc void*[] { arrays[0], arrays[1], detour is null ? arrays[2] : detour.Start };
        CallControl quiet = control with { Progress = null };
        _runner.RunWithoutErrorGuard(working, direction, quiet, spectrum);
        for (long item = 0; item < (_request.Batch?.Items ?? 1); item++)
        {
            if (!TryMend(At(0, item), At(1, item), At(2, item), _views[(int)direction], control.Cancellation))
            {
                Direct.Run(working, direction, quiet);
                break;
            }
        }

        Scalars.Copy((T*)working[2], (T*)arrays[2], detour is null ? 0 : scalars);
        control.Progress?.Report(1);

        T* At(int array, long item) => (T*)working[array] + (_request.Batch?.Offset(item, array) ?? 0);
    }

    /// <summary>The norm of what the problem reads of an input, or infinity if the squares leave the range.</summary>
    private static double Norm(T* input, in ArrayView view)
    {
        ArrayMap map = DenseInput<T>.MapOf(view);
        T* stage = stackalloc T[StagedScalars];
        (double squares, bool isZero) = (0, true);
        for (long start = 0; start < map.Live.End; start += StagedScalars)
        {
            (int count, bool isInPlace) = ((int)Math.Min(StagedScalars, map.Live.End - start), map.Direct == map.Live);
            if (!isInPlace)
            {
                Staging<T>.Gather(input, map, start, count, stage);
            }

            T* values = isInPlace ? input + map.DirectOffset + start : stage;
            squares += double.CreateTruncating(TensorPrimitives.SumOfSquares(new ReadOnlySpan<T>(values, count)));
            isZero = isZero && squares == 0 && Samples<T>.Largest(values, count) == T.Zero;
        }

        return isZero || squares >= Math.ScaleB(double.CreateTruncating(T.Epsilon), 64) ? Math.Sqrt(squares) : double.PositiveInfinity;
    }

    /// <summary>Sums the doubtful outputs of an item, or returns false if they are so many that the direct method is quicker.</summary>
    private bool TryMend(T* signal, T* kernel, T* result, ArrayView[] views, CancellationToken cancellation)
    {
        T least = T.CreateTruncating(_trusted * Norm(signal, views[0]) * Norm(kernel, views[1]));
        if (!T.IsFinite(least) || Doubtful(result, views[2], least) is not { } doubtful)
        {
            return false;
        }

        if (doubtful.Length > 0)
        {
            using DenseInput<T> f = new(signal, views[0]), g = new(kernel, views[1]);
            foreach ((long plane, long row, long column) in doubtful)
            {
                cancellation.ThrowIfCancellationRequested();
                f.Sum(g, plane, row, column, result + views[2].Offset(plane, row, column));
            }
        }

        return true;
    }

    /// <summary>The outputs below some magnitude, or null if they are too many.</summary>
    private static (long, long, long)[]? Doubtful(T* result, in ArrayView output, T least)
    {
        List<(long, long, long)>? found = null;
        (Extent columns, int parts) = (output.Columns.Live, output.ElementScalars);
        long most = output.Planes.Live.Length * output.Rows.Live.Length * columns.Length / LoneSumCost;
        bool isPlain = output.Columns.Stride == parts && columns.Length * parts <= int.MaxValue;
        for (long plane = output.Planes.Live.Start; plane < output.Planes.Live.End; plane++)
        {
            for (long row = output.Rows.Live.Start; row < output.Rows.Live.End; row++)
            {
                T* value = result + output.Offset(plane, row, columns.Start);
                bool isTrusted = isPlain && T.Abs(TensorPrimitives.MinMagnitude(new ReadOnlySpan<T>(value, (int)columns.Length * parts))) >= least;
                for (long column = columns.Start; !isTrusted && column < columns.End; column++, value += output.Columns.Stride)
                {
                    if (T.Abs(value[0]) < least && T.Abs(value[parts - 1]) < least)
                    {
                        (found ??= []).Add((plane, row, column));
                        if (found.Count > most)
                        {
                            return null;
                        }
                    }
                }
            }
        }

        return found?.ToArray() ?? [];
    }
}
