using System.Buffers;
using static System.FormattableString;

namespace Dealias.Native;

/// <summary>Takes a caller's pointers, and checks the little that can be checked of them.</summary>
internal static unsafe class Arguments
{
    private const int MostAxes = 64;

    public static Span<T> Span<T>(void* start, int length, string name)
        where T : unmanaged
    {
        int alignment = typeof(T) == typeof(ComplexSingle) ? sizeof(float) : Math.Min(sizeof(T), sizeof(double));
        return start == null ? throw new ArgumentException($"The {name} is null.")
            : (nint)start % alignment != 0 ? throw new ArgumentException(Invariant($"The {name} is not aligned to {alignment} bytes."))
            : new(start, length);
    }

    public static Memory<T> Memory<T>(void* start, int length, string name)
        where T : unmanaged => new Borrowed<T>((T*)start, Span<T>(start, length, name).Length).Memory;

    public static int[] Shape(long* lengths, int rank, string name) => rank is < 1 or > MostAxes
        ? throw new ArgumentException(Invariant($"The rank is {rank}, but it should be from 1 to {MostAxes}."))
        : Array.ConvertAll(Span<long>(lengths, rank, name).ToArray(), length => length == (int)length ? (int)length
            : throw new ArgumentException(Invariant($"The {name} has the length {length}, but an array can have at most {int.MaxValue} elements.")));

    private sealed class Borrowed<T>(T* start, int length) : MemoryManager<T>
        where T : unmanaged
    {
        public override Span<T> GetSpan() => new(start, length);

        public override MemoryHandle Pin(int elementIndex = 0) => new(start + elementIndex);

        public override void Unpin()
        {
        }

        protected override void Dispose(bool disposing)
        {
        }
    }
}
