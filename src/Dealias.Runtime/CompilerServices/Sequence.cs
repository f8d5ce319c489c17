using System.Numerics;
using Dealias.Engine;
using Dealias.Layouts;

namespace Dealias.CompilerServices;

/// <summary>
/// Gives the generated calls of a <see cref="SequenceLayout"/> their table and their scratch, which safe code cannot align.
/// </summary>
internal sealed unsafe class Sequence<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly CompiledKernels<T> _kernels;
    private readonly Pinned<T> _table;
    private readonly int _stackBytes;
    private readonly bool _readsInputsAgain;

    public Sequence(SequenceLayout layout, CompiledKernels<T> kernels)
    {
        AxisLayout axis = layout.Axis;
        Residues residues = axis.Task.Residues;
        (_kernels, _table, _readsInputsAgain) = (kernels, new Pinned<T>(layout.TableScalars), residues.Count > 1);
        _stackBytes = (int)(layout.ScratchScalars * sizeof(T)) + NativeBuffer.Alignment;
        for (int array = 0; array < axis.Edges.Length; array++)
        {
            double scale = array < axis.Task.Operands.InputCount ? 1 : axis.Task.Scale;
            Keep(Twiddles<T>.ForEdge(residues, axis.Edges[array], axis.Width, scale), layout.EdgeTwiddles[array], 2 * axis.Edges[array].Slots);
        }

        for (int level = 1; level < axis.Radices.Length; level++)
        {
            Keep(Twiddles<T>.ForLevel(axis, level), layout.PassTwiddles[level], layout.PassTwiddleScalars(level));
        }

        LeafTables<T> leaves = new(axis, new Builder<T>(axis.Target, use => kernels.Find(use.Name)));
        LeafTwiddles<T> first = leaves.Of(0, null);
        Scalars.Copy(first.Packets, _table.Start + layout.LeafTwiddles, residues.Count * layout.LeafTwiddleScalars);
        Scalars.Copy(first.Lanes, _table.Start + layout.LaneTwiddles, residues.Count * layout.LaneTwiddleScalars);
        GC.KeepAlive(leaves);

        void Keep(Pinned<T> twiddles, long offset, long groupScalars)
        {
            Scalars.Copy(twiddles.Start, _table.Start + offset, residues.Count * groupScalars);
            GC.KeepAlive(twiddles);
        }
    }

    /// <summary>Convolves, or writes nothing and returns false if an input is not finite, or would be overwritten too soon.</summary>
    public bool TryRun(T* signal, T* kernel, T* output)
    {
        if (_readsInputsAgain && (output == signal || output == kernel))
        {
            return false;
        }

        byte* stack = stackalloc byte[_stackBytes];
        var scratch = (T*)(((nint)stack + NativeBuffer.Alignment - 1) & -NativeBuffer.Alignment);
        return _kernels.TryConvolve(ref *signal, ref *kernel, ref *output, ref *scratch, ref *_table.Start);
    }
}
