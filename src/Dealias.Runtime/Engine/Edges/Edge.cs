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
internal sealed unsafe partial class Edge<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly bool _isInput;
    private readonly int _slots;
    private readonly int _radix;
    private readonly int _elementScalars;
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
        (_radix, _elementScalars) = (layout.Radix, layout.ArrayStep / layout.Target.Lanes);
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
        if (_steps == 1 && map->Direct.Contains(_scalars))
        {
            (group == 0 ? _firstGroup : _laterGroups!).Run(
                ref array[map->DirectOffset + _origin + (start * _arrayStep)],
                ref *_offsets.Start,
                ref buffer[start * _bufferStep],
                _stride,
                ref _twiddles.Start[group * _groupTwiddles],
                (nuint)count);
            HearWitness(buffer + (start * _bufferStep), worker);
        }
        else
        {
            RunStaged(array, map, buffer, group, start, count, worker);
        }

        if (_isStreamed)
        {
            // Streamed stores are not ordered with the store that tells another thread that this step is done.
            Sse.StoreFence();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void RunStaged(T* array, ArrayMap* map, T* buffer, nint group, nint start, nint count, Worker<T> worker)
    {
        Sweep sweep = new() { Array = array, Map = map, Buffer = buffer, Twiddles = _twiddles.Start + (group * _groupTwiddles) };
        (sweep.Codelet, sweep.Reads) = group == 0 ? (_firstGroup, _isInput || _accumulates) : (_laterGroups!, true);
        bool isInOrder = map->Direct == map->Live;
        if (isInOrder && _steps == 1 && count <= _staged)
        {
            RunOnce(sweep, start, count, worker);
        }
        else if (!isInOrder && HasWholeRows(*map))
        {
            RunByRows(sweep, start, start + count, worker);
        }
        else
        {
            RunInPortions(sweep, start, start + count, worker);
        }
    }

    /// <summary>Offsets are counted from the stage. A caller's array may be misaligned, so only a whole number of scalars away by luck.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T* StageFor(T* array, Worker<T> worker, out nint absent)
    {
        absent = (nint)((_isInput ? Worker<T>.Zeros : worker.Waste) - worker.Stage);
        return (T*)((byte*)worker.Stage + ((nint)array & (sizeof(T) - 1)));
    }

    /// <summary>The same as <see cref="RunInPortions"/> for a single portion of an array that lies in order. It is all that a tiny call needs.</summary>
    private void RunOnce(in Sweep sweep, nint start, nint packets, Worker<T> worker)
    {
        InlineArray16<nint> offsets = default;
        T* stage = StageFor(sweep.Array, worker, out nint absent), array = sweep.Array + sweep.Map->DirectOffset;
        (Extent live, nint scalars, nint first, uint staged) = (sweep.Map->Live, packets * _arrayStep, _origin + (start * _arrayStep), 0);
        for (int slot = 0; slot < _slots; slot++)
        {
            nint block = first + _offsets.Start[slot];
            Extent part = new Extent(block, block + scalars).Within(live);
            offsets[slot] = part.Length <= 0 ? absent : part.Length == scalars ? (nint)(array + block - stage) : slot * scalars;
            if (part.Length > 0 && part.Length < scalars)
            {
                staged |= 1u << slot;
                if (sweep.Reads)
                {
                    Scalars.Clear(stage + (slot * scalars), scalars);
                    Moves<T>.Copy(array + part.Start, stage + (slot * scalars) + part.Start - block, part.Length);
                }
            }
        }

        T* buffer = sweep.Buffer + (start * _bufferStep);
        sweep.Codelet.Run(ref *stage, ref offsets[0], ref *buffer, _stride, ref *sweep.Twiddles, (nuint)packets);
        for (; staged != 0 && !_isInput; staged &= staged - 1)
        {
            int slot = BitOperations.TrailingZeroCount(staged);
            nint block = first + _offsets.Start[slot];
            Extent part = new Extent(block, block + scalars).Within(live);
            Moves<T>.Copy(stage + (slot * scalars) + part.Start - block, array + part.Start, part.Length);
        }

        HearWitness(buffer, worker);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void HearWitness(T* witness, Worker<T> worker)
    {
        if (_witnessScalars > 0 && !Samples<T>.IsVectorFinite(witness, _witnessScalars))
        {
            worker.Call.IsSpoiled = true;
        }
    }

    /// <summary>One array on its way into one group, or out of it.</summary>
    private struct Sweep
    {
        public EdgeCodelet<T> Codelet;
        public T* Array;
        public ArrayMap* Map;
        public T* Buffer;
        public T* Twiddles;

        /// <summary>Whether the codelet reads the array, as a split does, and a merge that adds to it.</summary>
        public bool Reads;
    }
}
