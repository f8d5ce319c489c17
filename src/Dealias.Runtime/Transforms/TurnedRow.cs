using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Codelets;
using Dealias.Engine;
using Dealias.Layouts;

namespace Dealias.Transforms;

/// <summary>
/// A complex row as a matrix of a × b values. Its b columns are transformed, twiddled and turned into rows, and then the a columns of that.
/// Value k of column j is then frequency j + ak, so the result is in order, and no pass needs a shuffle (Bailey's four steps).
/// </summary>
internal sealed unsafe class TurnedRow<T> : Lines<T>, ISteps<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Strip<T> _before;
    private readonly Strip<T> _after;
    private readonly EdgeCodelet<T> _forwardTurn;
    private readonly EdgeCodelet<T> _inverseTurn;

    /// <summary>The first column of each strip, before and after the turn.</summary>
    private readonly nint[] _startsBefore;
    private readonly nint[] _startsAfter;

    /// <summary>For each direction and each lane of each packet after the turn, the position that it had before.</summary>
    private readonly Pinned<nint> _positions;

    /// <summary>The twiddles, in the order of their use.</summary>
    private readonly Pinned<T> _twiddles;
    private readonly nint _height;
    private readonly nint _width;
    private readonly nint _paddedHeight;
    private readonly nint _primeScalars;
    private readonly int _lanes;

    /// <param name="builder">The source of codelets.</param>
    /// <param name="height">a, which is at least W.</param>
    /// <param name="width">b, which is at least W.</param>
    /// <param name="scales">The scales.</param>
    public TurnedRow(Builder<T> builder, int height, int width, Scales scales)
    {
        (Gangs before, Gangs after) = (StripCosts.Gangs(builder.Target, height, width), StripCosts.Gangs(builder.Target, width, height));
        (_before, _after) = (new Strip<T>(builder, height, 2 * width, 0, Scales.None), new Strip<T>(builder, width, 0, 2 * height, scales));
        (_forwardTurn, _inverseTurn) = (builder.Edge(new CodeletKey(CodeletKind.ForwardTurn)), builder.Edge(new CodeletKey(CodeletKind.InverseTurn)));
        (_height, _width, _lanes, _startsBefore, _startsAfter) = (height, width, builder.Target.Lanes, before.Starts(width), after.Starts(height));
        (_paddedHeight, _primeScalars) = (after.Granules(height) * _lanes, (nint)Math.Max(_before.PrimeScalars, _after.PrimeScalars));
        SharedScalars = Layout.Pitch(2L * _paddedHeight * width);
        WorkerScalars = _primeScalars + Layout.Pitch(2L * height * before.Size);
        long twiddles = 2L * _paddedHeight * before.Granules(width) * _lanes;
        TableScalars = _before.TableScalars + _after.TableScalars + twiddles;
        (_positions, _twiddles) = (new Pinned<nint>(2 * _paddedHeight), new Pinned<T>(twiddles));
        for (nint lane = 0; lane < _paddedHeight; lane++)
        {
            _positions.Start[lane] = (nint)_before.Order.Position((height - Index(lane, height)) % height);
            _positions.Start[_paddedHeight + lane] = (nint)_before.Order.Position(Index(lane, height));
        }

        FillTwiddles(builder.Target);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(in Gang<T> gang, Worker<T> worker)
    {
        if (gang.IsShared)
        {
            Half half = new() { Gang = gang };
            worker.Call.For(this, &half, _startsBefore.Length - 1, 0);
            half.IsAfter = true;
            worker.Call.For(this, &half, _startsAfter.Length - 1, 0);
            return;
        }

        for (int strip = 0; strip < _startsBefore.Length - 1; strip++)
        {
            Before(gang, strip, gang.Scratch + SharedScalars, worker);
        }

        for (int strip = 0; strip < _startsAfter.Length - 1; strip++)
        {
            After(gang, strip, gang.Scratch + SharedScalars, worker);
        }
    }

    public void Step(void* context, int index, Worker<T> worker)
    {
        ref Half half = ref *(Half*)context;
        T* scratch = half.Gang.Scratch + SharedScalars + (worker.Seat * WorkerScalars);
        if (half.IsAfter)
        {
            After(half.Gang, index, scratch, worker);
        }
        else
        {
            Before(half.Gang, index, scratch, worker);
        }
    }

    /// <summary>Transforms a strip, and turns it into its rows of each later strip. Those lie one after another in the shared scratch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Before(in Gang<T> gang, int strip, T* scratch, Worker<T> worker)
    {
        (nint first, nint columns) = (_startsBefore[strip], _startsBefore[strip + 1] - _startsBefore[strip]);
        (nint whole, nint pitch) = (columns & -_lanes, 2 * Padded(columns));
        T* buffer = scratch + _primeScalars, twiddles = _twiddles.Start + (2 * first * _paddedHeight);
        _before.Run(gang.Source + (2 * first), buffer, null, columns, gang.IsInverse, scratch, worker);

        EdgeCodelet<T> turn = gang.IsInverse ? _inverseTurn : _forwardTurn;
        nint* positions = _positions.Start + (gang.IsInverse ? _paddedHeight : 0);
        InlineArray16<nint> rows = default;
        for (int later = 0; later < _startsAfter.Length - 1; later++)
        {
            nint laterPitch = 2 * Padded(_startsAfter[later + 1] - _startsAfter[later]);
            T* start = gang.Scratch + (2 * _startsAfter[later] * _width) + (first * laterPitch);
            for (T* packet = start; packet < start + laterPitch; packet += 2 * _lanes, twiddles += pitch * _lanes)
            {
                for (int lane = 0; lane < _lanes; lane++)
                {
                    rows[lane] = *positions++ * pitch;
                }

                turn.Run(ref *buffer, ref rows[0], ref *packet, (nuint)laterPitch, ref *twiddles, (nuint)(whole >> BitOperations.Log2((uint)_lanes)));
                if (whole < columns)
                {
                    T* ragged = packet + ((columns - _lanes) * laterPitch);
                    turn.Run(ref buffer[2 * whole], ref rows[0], ref *ragged, (nuint)laterPitch, ref twiddles[2 * whole * _lanes], 1);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void After(in Gang<T> gang, int strip, T* scratch, Worker<T> worker)
    {
        nint first = _startsAfter[strip];
        _after.Run(null, gang.Scratch + (2 * first * _width), gang.Target + (2 * first), _startsAfter[strip + 1] - first, gang.IsInverse, scratch, worker);
    }

    private nint Padded(nint columns) => (columns + _lanes - 1) & -_lanes;

    /// <summary>The column at a place of the packets. The last packet ends with the last column.</summary>
    private nint Index(nint lane, nint columns) => lane < (columns & -_lanes) ? lane : lane - Padded(columns) + columns;

    private void FillTwiddles(VectorTarget target)
    {
        T* packet = _twiddles.Start;
        for (int strip = 0; strip < _startsBefore.Length - 1; strip++)
        {
            for (nint top = 0; top < _paddedHeight; top += _lanes)
            {
                for (nint left = _startsBefore[strip]; left < _startsBefore[strip + 1]; left += _lanes)
                {
                    for (nint row = top; row < top + _lanes; row++, packet += 2 * _lanes)
                    {
                        for (int lane = 0; lane < _lanes; lane++)
                        {
                            (long length, long column) = ((long)_height * _width, Index(left + target.ColumnOf(lane), _width));
                            Twiddles<T>.Write(packet + lane, length - Index(row, _height), column, length, imaginaryOffset: _lanes);
                        }
                    }
                }
            }
        }
    }

    private struct Half
    {
        public Gang<T> Gang;
        public bool IsAfter;
    }
}
