namespace Dealias.Engine;

/// <summary>Memory that only some calls need, with no particular contents. It is kept for the next one.</summary>
internal unsafe struct Room
{
    private NativeBuffer? _buffer;

    public void* For(long bytes)
    {
        if (_buffer is null || _buffer.Bytes < bytes)
        {
            Free();
            _buffer = new NativeBuffer(bytes);
        }

        return _buffer.Start;
    }

    public void Free()
    {
        _buffer?.Dispose();
        _buffer = null;
    }
}
