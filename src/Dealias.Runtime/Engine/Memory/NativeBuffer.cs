namespace Dealias.Engine;

/// <summary>
/// Aligned memory outside the managed heap, so that it can pass 2 GiB and be freed at once. It starts with no particular contents.
/// </summary>
internal sealed unsafe class NativeBuffer : IDisposable
{
    public const int Alignment = 64;

    private readonly Allocator _allocator = Allocator.Current;
    private nint _start;

    /// <exception cref="OutOfMemoryException">There is no room.</exception>
    public NativeBuffer(long bytes)
    {
        Bytes = Math.Max(bytes, 1);
        _start = _allocator.Allocate(Bytes);
        GC.AddMemoryPressure(Bytes);
    }

    ~NativeBuffer() => Free();

    public void* Start => (void*)_start;

    public long Bytes { get; }

    public static NativeBuffer Zeroed(long bytes)
    {
        NativeBuffer buffer = new(bytes);
        Scalars.Clear((byte*)buffer.Start, bytes);
        return buffer;
    }

    public void Dispose()
    {
        Free();
        GC.SuppressFinalize(this);
    }

    private void Free()
    {
        nint start = Interlocked.Exchange(ref _start, 0);
        if (start != 0)
        {
            _allocator.Free(start, Bytes);
            GC.RemoveMemoryPressure(Bytes);
        }
    }
}
