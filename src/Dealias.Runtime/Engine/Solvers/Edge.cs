using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Dealias.Codelets;
using Dealias.Layouts;
using Dealias.Model;
using Dealias.Planning;

namespace Dealias.Engine;

/// <summary>Splits one input into a group of residues, or merges one output from it: the paper's pre- and postprocessing loops.</summary>
/// <example>
/// A split of 250 values in blocks of 64 has 4 slots, at 0, 64, 128 and 192. The first three point into the array. The last has only 58
/// values, so it is gathered on the stage, with zeros after them. A fifth slot would point at zeros, or in a merge at waste.
/// </example>
internal sealed unsafe class Edge<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The packets of a row for which a call of the codelet costs less than copying them.</summary>
    private const int LongRow = 4;

    /// <summary>The same for a row whose ends must still be staged.</summary>
    private const int LongRaggedRow = 24;

    private readonly bool _isInput;
    private readonly int _slots;
    private readonly nint _steps;
    private readonly nint _arrayStep;
    private readonly nint _bufferStep;
    private readonly nuint _stride;
    private readonly nint _staged;
    private readonly nint _longest;
    private readonly nint _groupTwiddles;
    private readonly Extent _scalars;

    /// <summary>
    /// The scalar that a codelet gets a reference to. In a caller's array it must be one that exists: a reference outside the array could
    /// fall on another object, and the garbage collector would move it along. Inner axes have native buffers, and count from scalar 0.
    /// </summary>
    private readonly nint _origin;

    /// <summary>
    /// For each slot of each step, its block's distance from the origin. Then again for each, its first index on the axis.
    /// </summary>
    private readonly Pinned<nint> _offsets;
    private readonly Pinned<T> _twiddles;
    private readonly EdgeCodelet<T> _firstGroup;
    private readonly EdgeCodelet<T>? _laterGroups;
    private readonly EdgeCodelet<T>? _laterSteps;
    private readonly bool _accumulates;
    private readonly bool _isStreamed;

    /// <summary>The scalars at the start of its buffer in which the merge that normalises tells of a non-finite value, or 0.</summary>
    private readonly int _witnessScalars;

    /// <param name="layout">The layout.</param>
    /// <param name="task">The axis's task, or null for a real fold.</param>
    /// <param name="builder">The source of codelets.</param>
    public Edge(EdgeLayout layout, AxisTask? task, Builder<T> builder)
    {
        (_isInput, _slots, _steps, _arrayStep) = (layout.IsInput, layout.Slots, (nint)layout.Steps, layout.ArrayStep);
        (_bufferStep, _witnessScalars) = (layout.BufferStep, layout is { Kind: CodeletKind.Merge, Form: not CodeletForm.Packets } ? layout.Target.Lanes : 0);
        Packets = (nint)layout.BlockPackets;
        _stride = (nuint)(Packets * _bufferStep);
        _staged = Blueprint.StageBytes / (Math.Max(_slots, 4) * _arrayStep * sizeof(T));
        _longest = Blueprint.StageBytes / (4 * _arrayStep * sizeof(T));
        _scalars = layout.Blocks.Times(Packets * _arrayStep);
        _origin = task?.Axis > 0 ? 0 : (nint)_scalars.Start;
        _offsets = new Pinned<nint>(2 * layout.Blocks.Length);
        for (long index = 0; index < layout.Blocks.Length; index++)
        {
            nint block = (nint)layout.Block(index / _slots, (int)(index % _slots));
            _offsets.Start[index] = (block * Packets * _arrayStep) - _origin;
            _offsets.Start[layout.Blocks.Length + index] = block * (nint)layout.BlockRows;
        }

        if (task is not null)
        {
            _twiddles = Twiddles<T>.ForEdge(task.Residues, layout, task.Recipe.IsTiled ? layout.Target.Lanes : 1, _isInput ? 1 : task.Scale);
            _groupTwiddles = 2 * _slots * _steps;
            _accumulates = task.Accumulates;
        }

        EdgeUses uses = CodeletUses.Edge(layout, task);
        _isStreamed = uses.FirstGroup.Key.Variant == CodeletVariant.Streaming;
        _firstGroup = builder.Edge(uses.FirstGroup);
        _laterGroups = uses.LaterGroups is null ? null : builder.Edge(uses.LaterGroups);
        _laterSteps = uses.LaterSteps is null ? null : builder.Edge(uses.LaterSteps);
    }

    /// <summary>The packets in a block. Runs over different ranges of them are independent.</summary>
    public nint Packets { get; }

    /// <summary>Runs the edge on a range of the packets of each block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(T* array, ArrayMap* map, T* buffer, nint group, nint start, nint count, Worker<T> worker)
    {
        EdgeCodelet<T> codelet = group == 0 ? _firstGroup : _laterGroups!;
        T* twiddles = _twiddles.Start + (group * _groupTwiddles);
        if (_steps == 1 && map->Direct.Contains(_scalars))
        {
            codelet.Run(
                ref array[map->DirectOffset + _origin + (start * _arrayStep)],
                ref *_offsets.Start,
                ref buffer[start * _bufferStep],
                _stride,
                ref *twiddles,
                (nuint)count);
            HearWitness(buffer + (start * _bufferStep), worker);
        }
        else
        {
            RunInPortions(codelet, array, *map, buffer, twiddles, start, start + count, reads: _isInput || _accumulates || group > 0, worker);
        }

        if (_isStreamed)
        {
            // Streamed stores are not ordered with the store that tells another thread that this step is done.
            Sse.StoreFence();
        }
    }

    /// <summary>A portion at a time, points each slot at the array, at zeros, at waste or at the stage.</summary>
    private void RunInPortions(
        EdgeCodelet<T> codelet, T* array, in ArrayMap map, T* buffer, T* twiddles, nint start, nint end, bool reads, Worker<T> worker)
    {
        // The offsets are counted from the stage. A caller's array may be misaligned, so only a whole number of scalars away by luck.
        nint* offsets = stackalloc nint[_slots];
        T* stage = (T*)((byte*)worker.Stage + ((nint)array & (sizeof(T) - 1)));
        nint absent = (nint)((T*)((byte*)(_isInput ? Worker<T>.Zeros : worker.Waste) + ((nint)array & (sizeof(T) - 1))) - stage);
        bool byRows = HasLongRows(map);
        for (nint packets; start < end; start += packets)
        {
            // Blocks are whole slices, so every slot is at the same place in its row.
            RowCursor cursor = new(map, start * _arrayStep);
            Portion portion = Portion.Mixed;
            packets =
                Math.Min(end - start, byRows ? InRow(map, cursor.Column, out portion) : end - start <= _staged ? _staged : InOrder(map, start));
            nint scalars = packets * _arrayStep;
            long inRow = cursor.Column + (map.View.Columns.Shift * map.View.ElementScalars);
            for (nint step = 0; step < _steps; step++)
            {
                nint* blocks = _offsets.Start + (step * _slots);
                nint* indices = blocks + (_steps * _slots);
                uint staged = 0;
                for (int slot = 0; slot < _slots; slot++)
                {
                    long first = _origin + blocks[slot] + (start * _arrayStep);
                    if (portion == Portion.Dead || first >= map.Live.End || first + scalars <= map.Live.Start)
                    {
                        offsets[slot] = absent;
                    }
                    else if (portion == Portion.Interior)
                    {
                        offsets[slot] = cursor.Moved(map, indices[slot], 0).TryOffset(map, out long row)
                            ? (nint)(array + row + inRow - stage)
                            : absent;
                    }
                    else if (map.Direct.Start <= first && first + scalars <= map.Direct.End)
                    {
                        offsets[slot] = (nint)(array + map.DirectOffset + first - stage);
                    }
                    else
                    {
                        offsets[slot] = slot * _staged * _arrayStep;
                        staged |= 1u << slot;
                        if (reads)
                        {
                            Staging<T>.Gather(
                                array,
                                map,
                                cursor.Moved(map, indices[slot], _origin + blocks[slot]),
                                scalars,
                                stage + offsets[slot]);
                        }
                    }
                }

                (step > 0 && _isInput ? _laterSteps! : codelet).Run(
                    ref *stage, ref *offsets, ref buffer[start * _bufferStep], _stride, ref twiddles[2 * _slots * step], (nuint)packets);
                for (; staged != 0 && !_isInput; staged &= staged - 1)
                {
                    int slot = BitOperations.TrailingZeroCount(staged);
                    Staging<T>.Scatter(
                        array, map, cursor.Moved(map, indices[slot], _origin + blocks[slot]), scalars, stage + offsets[slot]);
                }
            }

            HearWitness(buffer + (start * _bufferStep), worker);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void HearWitness(T* witness, Worker<T> worker)
    {
        if (_witnessScalars > 0 && Samples<T>.FirstNonFinite(witness, _witnessScalars) < _witnessScalars)
        {
            worker.Call.IsSpoiled = true;
        }
    }

    /// <summary>Whether it pays to use the interior of each row where it lies, in portions of its own.</summary>
    private bool HasLongRows(in ArrayMap map)
    {
        bool isRagged = ((map.Interior.Start - map.Columns.Start) | map.Interior.Length) % _arrayStep != 0;
        return map.Rank > 1 && map.HasPlainColumns && map.Direct.Length <= 0
            && map.Interior.Length >= (isRagged ? LongRaggedRow : LongRow) * _arrayStep;
    }

    /// <summary>The packets from a column on that lie in the interior, or else those up to the next interior.</summary>
    private nint InRow(in ArrayMap map, long column, out Portion portion)
    {
        int shift = BitOperations.Log2((uint)_arrayStep);
        if (column >= map.Interior.Start && column + _arrayStep <= map.Interior.End)
        {
            portion = Portion.Interior;
            return (nint)Math.Min((map.Interior.End - column) >> shift, _longest);
        }

        long next = column < map.Interior.Start ? map.Interior.Start : map.Interior.Start + map.Columns.Length;
        bool isDead = map.View.Boundary == ConvolutionBoundary.Zero && next - column >= _arrayStep && !map.Interior.Contains(column);
        portion = isDead ? Portion.Dead : Portion.Mixed;
        return (nint)Math.Min((next - column + (isDead ? 0 : _arrayStep - 1)) >> shift, _staged);
    }

    /// <summary>The packets for which no slot needs the stage, if they are more than it holds.</summary>
    private nint InOrder(in ArrayMap map, nint start)
    {
        // The generic loop visits the buffer once for each step, so its portions stay small enough for the cache.
        long scalars = _steps == 1 ? _longest * _arrayStep : 0;
        for (int slot = 0; slot < _slots && scalars > 0; slot++)
        {
            scalars = Math.Min(scalars, map.UniformRun(_origin + _offsets.Start[slot] + (start * _arrayStep)));
        }

        return Math.Max(_staged, (nint)(scalars >> BitOperations.Log2((uint)_arrayStep)));
    }

    /// <summary>What is known of the columns of a portion.</summary>
    private enum Portion
    {
        Mixed,
        Interior,
        Dead,
    }
}
