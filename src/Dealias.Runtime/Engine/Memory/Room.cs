namespace Dealias.Engine;

/// <summary>Memory that only some calls need, with no particular contents. It is kept for the next one.</summary>
internal sealed unsafe class Room : IDisposable
{
    private NativeBuffer? _buffer;

    public void* For(long bytes)
    {
        if (_buffer is null || _buffer.Bytes < bytes)
        {
            Dispose();
            _buffer = new NativeBuffer(bytes);
        }

        return _buffer.Start;
    }

    public void Dispose()
    {
        _buffer?.Dispose();
        _buffer = null;
    }
}
