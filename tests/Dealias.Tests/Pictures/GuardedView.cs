using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Dealias.Tests.Checking;
using Dealias.Tests.Safety;

namespace Dealias.Tests.Pictures;

/// <summary>An array with random strides, which starts or ends at a page that faults. All that lies between its elements reads as NaN.</summary>
internal sealed unsafe class GuardedView<T> : IDisposable
    where T : unmanaged
{
    private readonly nint[] _lengths;
    private readonly nint[] _strides;
    private readonly nint[] _places;
    private readonly nint _extent = 1;
    private readonly GuardedRegion _region;
    private readonly T* _start;

    /// <param name="shape">The shape.</param>
    /// <param name="random">Draws the order of the axes, and the gaps.</param>
    /// <param name="mayRepeat">Whether an axis may have the stride 0.</param>
    public GuardedView(int[] shape, Random random, bool mayRepeat = false)
    {
        (_lengths, _strides) = (Array.ConvertAll(shape, length => (nint)length), new nint[shape.Length]);
        int[] order = [.. Enumerable.Range(0, shape.Length).Reverse()];
        random.Shuffle(random.Next(3) == 0 ? order : []);
        nint stride = random.Next(4) == 0 ? random.Next(2, 5) : 1;
        foreach (int axis in order.Where(axis => shape[axis] > 1 && !(mayRepeat && random.Next(12) == 0)))
        {
            (_strides[axis], _extent) = (stride, _extent + (stride * (shape[axis] - 1)));
            stride = (stride * shape[axis]) + (random.Next(2) * random.Next(1, 6));
        }

        _places = [.. Enumerable.Range(0, shape.Length).Aggregate<int, IEnumerable<nint>>(
            [0], (starts, axis) => starts.SelectMany(_ => Enumerable.Range(0, shape[axis]), (start, index) => start + (index * _strides[axis])))];
        nint bytes = _extent * sizeof(T);
        _region = GuardedRegion.Rent(bytes);
        _start = (T*)(_region.Start + (random.Next(2) * (_region.Bytes - bytes)));
        NativeMemory.Fill(_start, (nuint)bytes, GuardedRegion.Filler);
    }

    public TensorSpan<T> Span => new(_start, _extent, _lengths, _strides);

    /// <summary>The elements in row-major order.</summary>
    public T[] Elements
    {
        get => Array.ConvertAll(_places, place => _start[place]);
        set => Array.ForEach([.. _places.Index()], each => _start[each.Item] = value[each.Index]);
    }

    public override string ToString() => $"strides {string.Join(',', _strides)}";

    public void AssertHolds(T[] expected, string name) => Assert.True(Values.SameBits<T>(expected, Elements), $"{name}, with {this}");

    /// <summary>Checks that nothing but the elements was written.</summary>
    public void Dispose()
    {
        Array.ForEach(_places, place => NativeMemory.Fill(_start + place, (nuint)sizeof(T), GuardedRegion.Filler));
        bool isIntact = !new Span<byte>(_start, (int)_extent * sizeof(T)).ContainsAnyExcept(GuardedRegion.Filler);
        isIntact &= _region.Return((nint)_start, _extent * sizeof(T));
        Assert.True(isIntact, $"Memory between the elements was written, with {this}");
    }
}
