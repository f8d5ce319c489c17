using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Engine;
using Dealias.Layouts;
using Dealias.Model;
using Dealias.Requests;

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
    private readonly SlowPath<T> _slowPath;
    private readonly long _signalScalars;
    private readonly long _kernelScalars;
    private readonly T _largest;

    public Sequence(SequenceLayout layout, CompiledKernels<T> kernels, Runner runner)
    {
        (Request request, long element) = (runner.Request, runner.Request.Kind.Element.Scalars);
        _slowPath = (SlowPath<T>)runner.SlowPath;
        (_signalScalars, _kernelScalars) = (request.SignalLength * element, request.KernelLength * element);
        _largest = T.ScaleB(T.One, SafeRange<T>.Of(request, kernels.Recipe).Most);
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

    /// <summary>Convolves, or returns false with the inputs whole: if their values need the slow path, or would be overwritten too soon.</summary>
    public bool TryRun(T* signal, T* kernel, T* output)
    {
        InlineArray2<nint> inputs = default;
        (inputs[0], inputs[1]) = ((nint)signal, (nint)kernel);
        bool isInPlace = output == signal || output == kernel;
        if (_slowPath.IsNeeded((void**)&inputs, Direction.Convolution)
            || (isInPlace && (_readsInputsAgain || !IsSafe(signal, _signalScalars) || !IsSafe(kernel, _kernelScalars))))
        {
            return false;
        }

        byte* stack = stackalloc byte[_stackBytes];
        var scratch = (T*)(((nint)stack + NativeBuffer.Alignment - 1) & -NativeBuffer.Alignment);
        return _kernels.TryConvolve(ref *signal, ref *kernel, ref *output, ref *scratch, ref *_table.Start);
    }

    private bool IsSafe(T* input, long scalars) =>
        Samples<T>.FirstNonFinite(input, scalars) == scalars && Samples<T>.Largest(input, scalars) <= _largest;
}
