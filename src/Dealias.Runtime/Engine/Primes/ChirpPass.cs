using System.Numerics;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>The pass of a large prime, as the convolution that <see cref="PrimeLayout"/> describes.</summary>
internal sealed unsafe class ChirpPass<T, TVector, TLanes> : PrimePass<T>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TVector : unmanaged
    where TLanes : struct, ILanes<T, TVector>
{
    private readonly nint _prime;
    private readonly Axis<T> _convolution;
    private readonly Pinned<ArrayMap> _maps;
    private readonly Pinned<T> _chirp;

    /// <summary>The conjugate chirp from 1 − p to p − 1, in every lane. It carries the normalisation.</summary>
    private readonly Pinned<T> _kernel;

    public ChirpPass(PrimeLayout layout, Builder<T> builder)
    {
        AxisLayout axis = layout.Convolution!;
        (_prime, _convolution) = (layout.Prime, new Axis<T>(axis, builder));
        _maps = new Pinned<ArrayMap>([.. axis.Edges.Select(edge => new ArrayMap(edge.Rows.Times(Step)))]);
        (_chirp, _kernel) = (new Pinned<T>(2 * _prime), new Pinned<T>(((2 * _prime) - 1) * Step));
        T* conjugate = stackalloc T[2];
        for (long j = 0; j < _prime; j++)
        {
            Twiddles<T>.Write(_chirp.Start + (2 * j), j, j, 2 * _prime);
            Twiddles<T>.Write(conjugate, (2 * _prime) - j, j, 2 * _prime, 1.0 / axis.Rows);
            Packet<T, TVector, TLanes> lanes = new(TLanes.Broadcast(conjugate[0]), TLanes.Broadcast(conjugate[1]));
            lanes.Store(_kernel.Start + ((_prime - 1 - j) * Step));
            lanes.Store(_kernel.Start + ((_prime - 1 + j) * Step));
        }
    }

    private static int Step => Packet<T, TVector, TLanes>.Scalars;

    public override void Run(in PrimeBlocks<T> blocks, nint scalars, T* scratch, Worker<T> worker)
    {
        T* input = scratch, output = scratch + (_prime * Step);
        T** arrays = stackalloc T*[] { input, _kernel.Start, output };
        for (T* column = blocks.Start; column < blocks.Start + scalars; column += Step)
        {
            for (nint j = 0; j < _prime; j++)
            {
                var value = Packet<T, TVector, TLanes>.Load(column + (j * blocks.Stride));
                (j == 0 || blocks.IsInverse ? value : value.Times(blocks.Twiddles + (2 * j) - 2)).Times(_chirp.Start + (2 * j)).Store(input + (j * Step));
            }

            _convolution.Run(new Job<T> { Arrays = arrays, Maps = _maps.Start, Scratch = output + (_prime * Step) }, worker);
            for (nint k = 0; k < _prime; k++)
            {
                Packet<T, TVector, TLanes> value = Packet<T, TVector, TLanes>.Load(output + (k * Step)).Times(_chirp.Start + (2 * k));
                nint block = k > 0 && blocks.IsInverse ? _prime - k : k;
                (k > 0 && blocks.IsInverse ? value.TimesConjugate(blocks.Twiddles + (2 * block) - 2) : value).Store(column + (block * blocks.Stride));
            }
        }
    }
}
