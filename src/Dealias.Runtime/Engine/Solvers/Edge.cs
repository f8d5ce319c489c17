using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Dealias.Codelets;
using Dealias.Layouts;
using Dealias.Planning;

namespace Dealias.Engine;

/// <summary>Splits one input into a group of residues, or merges one output from it: the paper's pre- and postprocessing loops.</summary>
internal sealed unsafe class Edge<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly bool _isInput;
    private readonly int _slots;
    private readonly nint _steps;
    private readonly nint _arrayStep;
    private readonly nint _bufferStep;
    private readonly nuint _stride;
    private readonly nint _tile;
    private readonly nint _groupTwiddles;
    private readonly Extent _scalars;
    private readonly Pinned<nint> _offsets;
    private readonly Pinned<T> _twiddles;
    private readonly EdgeCodelet<T> _firstGroup;
    private readonly EdgeCodelet<T>? _laterGroups;
    private readonly EdgeCodelet<T>? _laterSteps;
    private readonly bool _accumulates;
    private readonly bool _isStreamed;

    /// <param name="layout">The layout.</param>
    /// <param name="isInput">Whether it splits.</param>
    /// <param name="task">The axis's task, or null for a real fold.</param>
    /// <param name="builder">The source of codelets.</param>
    public Edge(EdgeLayout layout, bool isInput, AxisTask? task, Builder<T> builder)
    {
        (_isInput, _slots, _steps, _arrayStep) = (isInput, layout.Slots, (nint)layout.Steps, layout.ArrayStep);
        _bufferStep = layout.IsRealFold ? layout.Target.Lanes : layout.Target.Packet;
        Packets = (nint)layout.BlockPackets;
        _stride = (nuint)(Packets * _bufferStep);
        _tile = Blueprint.StageBytes / (Math.Max(_slots, 4) * _arrayStep * sizeof(T));
        _scalars = layout.Blocks.Times(Packets * _arrayStep);
        _offsets = new Pinned<nint>(layout.Blocks.Length);
        for (long index = 0; index < layout.Blocks.Length; index++)
        {
            _offsets.Start[index] = (nint)layout.Block(index / _slots, (int)(index % _slots)) * Packets * _arrayStep;
        }

        if (task is not null)
        {
            _twiddles = Twiddles<T>.ForEdge(task.Residues, layout, task.Recipe.IsTiled ? layout.Target.Lanes : 1, isInput ? 1 : task.Scale);
            _groupTwiddles = 2 * _slots * _steps;
            _accumulates = task.Accumulates;
        }

        CodeletVariant later = isInput ? CodeletVariant.General : CodeletVariant.Accumulating;
        CodeletVariant first = layout.Form == CodeletForm.Real ? CodeletVariant.General : CodeletVariant.Unit;
        if (isInput && task?.Recipe.IsStreamed == true && CodeletSet.Streams(layout.Target, layout.Form, layout.Slots, layout.Radix))
        {
            (first, later, _isStreamed) = (CodeletVariant.Streaming, CodeletVariant.Streaming, true);
        }

        _firstGroup = builder.Edge(layout.Key(isInput, _accumulates ? later : first));
        _laterGroups = task?.Residues.Count > 1 ? builder.Edge(layout.Key(isInput, later)) : null;
        _laterSteps = isInput && _steps > 1 ? builder.Edge(layout.Key(isInput, CodeletVariant.Accumulating)) : null;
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
            codelet.Run(ref array[map->DirectOffset + (start * _arrayStep)], ref *_offsets.Start, ref buffer[start * _bufferStep], _stride, ref *twiddles, (nuint)count);
        }
        else
        {
            RunInTiles(codelet, array, *map, buffer, twiddles, start, start + count, reads: _isInput || _accumulates || group > 0, worker);
        }

        if (_isStreamed)
        {
            // Streamed stores are not ordered with the store that tells another thread that this step is done.
            Sse.StoreFence();
        }
    }

    /// <summary>A tile at a time, points each slot at the array, at zeros, at waste or at the stage.</summary>
    private void RunInTiles(EdgeCodelet<T> codelet, T* array, in ArrayMap map, T* buffer, T* twiddles, nint start, nint end, bool reads, Worker<T> worker)
    {
        // The offsets are counted from the stage. A caller's array may be misaligned, so only a whole number of scalars away by luck.
        nint* offsets = stackalloc nint[_slots];
        T* stage = (T*)((byte*)worker.Stage + ((nint)array & (sizeof(T) - 1)));
        T* absent = (T*)((byte*)(_isInput ? Worker<T>.Zeros : worker.Waste) + ((nint)array & (sizeof(T) - 1)));
        nint slotScalars = _tile * _arrayStep;
        for (; start < end; start += _tile)
        {
            nint packets = Math.Min(_tile, end - start);
            nint scalars = packets * _arrayStep;
            for (nint step = 0; step < _steps; step++)
            {
                nint* blocks = _offsets.Start + (step * _slots);
                uint staged = 0;
                for (int slot = 0; slot < _slots; slot++)
                {
                    long first = blocks[slot] + (start * _arrayStep);
                    if (first >= map.Live.End || first + scalars <= map.Live.Start)
                    {
                        offsets[slot] = (nint)(absent - stage);
                    }
                    else if (map.TryLocate(first, scalars, out long offset))
                    {
                        offsets[slot] = (nint)(array + offset - stage);
                    }
                    else
                    {
                        offsets[slot] = slot * slotScalars;
                        staged |= 1u << slot;
                        if (reads)
                        {
                            Staging<T>.Gather(array, map, first, scalars, stage + offsets[slot]);
                        }
                    }
                }

                (step > 0 && _isInput ? _laterSteps! : codelet).Run(
                    ref *stage, ref *offsets, ref buffer[start * _bufferStep], _stride, ref twiddles[2 * _slots * step], (nuint)packets);
                for (; staged != 0 && !_isInput; staged &= staged - 1)
                {
                    int slot = BitOperations.TrailingZeroCount(staged);
                    Staging<T>.Scatter(array, map, blocks[slot] + (start * _arrayStep), scalars, stage + offsets[slot]);
                }
            }
        }
    }
}
