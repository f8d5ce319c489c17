namespace Dealias.Engine;

/// <summary>Frees what has been made so far if the rest cannot be, so that a failed allocation leaves nothing for the finalizer.</summary>
internal sealed class Rollback : IDisposable
{
    private readonly List<IDisposable> _parts = [];

    public T Add<T>(T part)
        where T : IDisposable
    {
        _parts.Add(part);
        return part;
    }

    /// <summary>Keeps the parts, which now have an owner.</summary>
    public void Commit() => _parts.Clear();

    public void Dispose() => _parts.ForEach(part => part.Dispose());
}
