using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Codelets;
using Dealias.Layouts;
using Dealias.Model;
using Dealias.Planning;

namespace Dealias.Engine;

/// <summary>The spectra of many kernels, and sums of their products with the spectra of signals.</summary>
/// <remarks>
/// A spectrum is cut into <em>bands</em>, and each band of all the kernels lies together. So a band of a sum stays in the first-level cache
/// while the kernels pass by in the order of memory.
/// </remarks>
internal sealed unsafe class KernelSpectra<T> : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int BandBytes = 4096;

    /// <summary>
    /// Longer sums are taken in groups of this many terms, since the rounding error of a running sum grows with its length.
    /// </summary>
    private const int GroupTerms = 64;

    private readonly NativeBuffer _memory;
    private readonly LeafCodelet<T> _addProduct;
    private readonly long _count;
    private readonly long _scalars;
    private readonly int _packet;

    public KernelSpectra(Blueprint blueprint, long count)
    {
        (_count, _scalars, _packet) = (count, blueprint.Layout.SpectrumScalars, blueprint.Target.Packet);
        SignalStride = StrideOf(blueprint);
        Bands = Integers.CeilingDivide(_scalars, BandScalars);
        _addProduct = new Builder<T>(blueprint.Target).Leaf(new CodeletKey(CodeletKind.ProductLeaf, Variant: CodeletVariant.Accumulating));
        _memory = new NativeBuffer(checked(count * _scalars * sizeof(T)));
    }

    public long Bands { get; }

    /// <summary>The scalars from one signal's spectrum to the next.</summary>
    public long SignalStride { get; }

    private static int BandScalars => BandBytes / sizeof(T);

    /// <summary>The <see cref="SignalStride"/> that goes with a blueprint.</summary>
    public static long StrideOf(Blueprint blueprint) => blueprint.Layout.SpectrumScalars + AxisLayout.Gap(blueprint.Target);

    /// <summary>Takes a copy of one kernel's spectrum.</summary>
    public void Store(long kernel, T* spectrum)
    {
        for (long band = 0; band < Bands; band++)
        {
            Scalars.Copy(spectrum + (band * BandScalars), At(band, kernel), Length(band));
        }
    }

    /// <summary>Sets one band of a sum to zero.</summary>
    public void Clear(long band, T* sum) => Scalars.Clear(sum + (band * BandScalars), Length(band));

    /// <summary>In one band, adds Σ signals[j]·kernels[first + j], for j below a count, to a sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProducts(long band, T* signals, long first, long count, T* sum)
    {
        signals += band * BandScalars;
        sum += band * BandScalars;
        if (count > GroupTerms)
        {
            AddGroups(signals, At(band, first), count, Length(band), sum);
        }
        else
        {
            AddTerms(signals, At(band, first), count, Length(band), sum);
        }
    }

    public void Dispose() => _memory.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Length(long band) => (int)Math.Min(BandScalars, _scalars - (band * BandScalars));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T* At(long band, long kernel) => (T*)_memory.Start + (band * BandScalars * _count) + (kernel * Length(band));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddGroups(T* signals, T* kernels, long count, int length, T* sum)
    {
        byte* room = stackalloc byte[BandBytes + NativeBuffer.Alignment];
        T* group = (T*)((nint)(room + NativeBuffer.Alignment - 1) & -NativeBuffer.Alignment);
        for (long term = 0; term < count; term += GroupTerms)
        {
            Scalars.Clear(group, length);
            AddTerms(signals + (term * SignalStride), kernels + (term * length), Math.Min(GroupTerms, count - term), length, group);
            Samples<T>.Add(sum, group, sum, length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddTerms(T* signal, T* kernel, long count, int length, T* sum)
    {
        nuint packets = (uint)length / (uint)_packet;
        for (; count > 0; count--, signal += SignalStride, kernel += length)
        {
            _addProduct.Run(ref *signal, ref *kernel, ref *sum, ref *sum, ref *sum, packets);
        }
    }
}
