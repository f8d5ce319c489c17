using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Codelets;
using Dealias.Engine;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Transforms;

/// <summary>
/// The passes down some neighbouring columns, one in each lane, as on a convolution's outer axis. The buffer has a row of packets for each
/// position. At least W columns are taken, and if they do not fill the last packet, it overlaps the one before.
/// </summary>
/// <remarks>The passes sum with exp(+2πijk/n), which is the inverse transform. So the forward one finds its frequency k where they leave −k.</remarks>
internal sealed unsafe class Strip<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A subtree of up to this size is done a level at a time. Above it, the walk is depth first.</summary>
    private const int UnitBytes = 16 * 1024;

    private readonly Level[] _levels;
    private readonly EdgeCodelet<T> _split;
    private readonly EdgeCodelet<T>? _sort;
    private readonly Pinned<nint> _blocks;
    private readonly Pinned<nint> _places;
    private readonly Pinned<T> _twiddles;
    private readonly int _lanes;
    private readonly int _length;
    private readonly int _first;
    private readonly int _last;
    private readonly nint _sourcePitch;

    /// <param name="builder">The source of codelets.</param>
    /// <param name="length">n.</param>
    /// <param name="sourcePitch">The scalars from one position to the next in the source, or 0 if the source is the buffer.</param>
    /// <param name="targetPitch">The same for the target, or 0 if the result stays in the buffer, unsorted.</param>
    /// <param name="scales">What a sorted result is multiplied by.</param>
    public Strip(Builder<T> builder, int length, nint sourcePitch, nint targetPitch, Scales scales)
    {
        int[] radices = Factorization.ForStrip(length, sorts: targetPitch > 0);
        (_lanes, _length, _sourcePitch) = (builder.Target.Lanes, length, sourcePitch);
        (_first, _last, Order) = (radices[0], radices[^1], new DigitOrder(radices, length));
        _split = builder.Edge(
            sourcePitch > 0 ? new CodeletKey(CodeletKind.StripSplit, _first) : new(CodeletKind.Split, _first, _first, Variant: CodeletVariant.Untwiddled));
        _blocks = new Pinned<nint>(Arrays.Tabulate(_first, block => block * (length / _first) * sourcePitch));
        _levels = new Level[radices.Length - 2];
        for (int level = 0, rows = length / _first; level < _levels.Length; rows /= radices[++level])
        {
            int radix = radices[level + 1];
            PrimeLayout? prime = Integers.IsSmooth(radix) ? null : new PrimeLayout(builder.Target, radix);
            _levels[level] = new Level(
                radix,
                rows / radix,
                Twiddles<T>.ForRemainders(Residues.Cyclic(1, length), Order, rows, radix),
                prime is null ? builder.Pass(new CodeletKey(CodeletKind.ForwardPass, radix)) : null,
                prime is null ? null : PrimePass<T>.For(prime, builder));
            PrimeScalars = Math.Max(PrimeScalars, Layout.Pitch(prime?.ScratchScalars ?? 0));
            TableScalars += (2L * length / rows * (radix - 1)) + (prime?.TableScalars ?? 0) + (prime?.Convolution?.AllTableScalars ?? 0);
        }

        if (targetPitch > 0)
        {
            _sort = builder.Edge(new CodeletKey(CodeletKind.SortingPass, _last));
            (_places, _twiddles) = (new Pinned<nint>(2L * length), new Pinned<T>(4L * length));
            TableScalars += 2L * length * (2 + (sizeof(nint) / sizeof(T)));
            for (long position = 0; position < length; position++)
            {
                (long frequency, long block) = (Order.Frequency(position), position % _last);
                _places.Start[position] = (nint)((length - frequency) % length * targetPitch);
                _places.Start[length + position] = (nint)(frequency * targetPitch);
                Twiddles<T>.Write(_twiddles.Start + (2 * position), frequency % (length / _last), block, length, scales.Forward);
                Twiddles<T>.Write(_twiddles.Start + (2 * (length + position)), frequency % (length / _last), block, length, scales.Inverse);
            }
        }
    }

    public DigitOrder Order { get; }

    /// <summary>The scratch that the passes of primes need.</summary>
    public long PrimeScalars { get; }

    public long TableScalars { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(T* source, T* buffer, T* target, nint columns, bool isInverse, T* scratch, Worker<T> worker)
    {
        int shift = BitOperations.Log2((uint)_lanes);
        Walk walk = new() { Buffer = buffer, Target = target, Scratch = scratch, Tables = isInverse ? _length : 0, Whole = columns >> shift };
        (walk.Pitch, walk.Ragged) = (((columns + _lanes - 1) >> shift) * 2 * _lanes, (columns & (_lanes - 1)) == 0 ? 0 : 2 * (columns - _lanes));
        nint rows = _levels.Length == 0 ? _last : _levels[0].Radix * _levels[0].ChildRows;
        Split(source, rows, walk);
        Visit(walk, 0, 0, _first, rows, worker);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Split(T* source, nint rows, in Walk walk)
    {
        (nuint stride, nint packets) = ((nuint)(rows * walk.Pitch), walk.Whole + (walk.Ragged == 0 ? 0 : 1));
        if (_sourcePitch == 0)
        {
            InlineArray8<nint> blocks = default;
            for (int block = 0; block < _first; block++)
            {
                blocks[block] = block * (nint)stride;
            }

            _split.Run(ref *walk.Buffer, ref blocks[0], ref *walk.Buffer, stride, ref *walk.Buffer, (nuint)(rows * packets));
        }
        else if (_sourcePitch == walk.Pitch && walk.Ragged == 0)
        {
            _split.Run(ref *source, ref *_blocks.Start, ref *walk.Buffer, stride, ref *walk.Buffer, (nuint)(rows * packets));
        }
        else
        {
            for (T* row = walk.Buffer; row < walk.Buffer + stride; row += walk.Pitch, source += _sourcePitch)
            {
                _split.Run(ref *source, ref *_blocks.Start, ref *row, stride, ref *row, (nuint)walk.Whole);
                if (walk.Ragged != 0)
                {
                    _split.Run(ref source[walk.Ragged], ref *_blocks.Start, ref row[walk.Pitch - (2 * _lanes)], stride, ref *row, 1);
                }
            }
        }
    }

    /// <summary>Finishes some consecutive remainders of a level, of so many rows each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(in Walk walk, int level, nint first, nint count, nint rows, Worker<T> worker)
    {
        if (level == _levels.Length)
        {
            Sort(walk, first * rows, _sort is null ? 0 : (first + count) * rows);
            return;
        }

        ref readonly Level here = ref _levels[level];
        (nint stride, nint atOnce) = (here.ChildRows * walk.Pitch, count * rows * walk.Pitch * sizeof(T) <= UnitBytes ? count : 1);
        for (nint remainder = first; remainder < first + count; remainder += atOnce)
        {
            T* data = walk.Buffer + (remainder * rows * walk.Pitch), twiddles = here.Twiddles.Start + (remainder * 2 * (here.Radix - 1));
            here.Codelet?.Run(ref *data, (nuint)stride, ref *twiddles, (nuint)stride, (nuint)atOnce);
            for (nint next = 0; here.Prime is not null && next < atOnce; next++)
            {
                PrimeBlocks<T> blocks = new(data + (next * rows * walk.Pitch), stride, twiddles + (next * 2 * (here.Radix - 1)), CodeletKind.ForwardPass);
                here.Prime.Run(blocks, stride, walk.Scratch, worker);
            }

            Visit(walk, level + 1, remainder * here.Radix, atOnce * here.Radix, here.ChildRows, worker);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Sort(in Walk walk, nint start, nint end)
    {
        for (nint position = start; position < end; position += _last)
        {
            T* row = walk.Buffer + (position * walk.Pitch), twiddles = _twiddles.Start + (2 * (walk.Tables + position));
            nint* places = _places.Start + walk.Tables + position;
            _sort!.Run(ref *walk.Target, ref *places, ref *row, (nuint)walk.Pitch, ref *twiddles, (nuint)walk.Whole);
            if (walk.Ragged != 0)
            {
                _sort.Run(ref walk.Target[walk.Ragged], ref *places, ref row[walk.Pitch - (2 * _lanes)], (nuint)walk.Pitch, ref *twiddles, 1);
            }
        }
    }

    private readonly record struct Level(int Radix, nint ChildRows, Pinned<T> Twiddles, PassCodelet<T>? Codelet, PrimePass<T>? Prime);

    private struct Walk
    {
        public T* Buffer;
        public T* Target;
        public T* Scratch;

        /// <summary>The scalars in a row of the buffer.</summary>
        public nint Pitch;

        /// <summary>The packets of a row that the columns fill.</summary>
        public nint Whole;

        /// <summary>Where the overlapping packet starts in a row of the arrays, or 0 if there is none.</summary>
        public nint Ragged;

        /// <summary>Where the sorting tables of this direction start.</summary>
        public nint Tables;
    }
}
