namespace Dealias.Cli.Formats;

/// <summary>An open input file. Its shape is known and checked against the file's size, and its values are not yet in memory.</summary>
internal abstract class DataReader(string path, Stream stream) : IDisposable
{
    /// <summary>The file's name, as messages give it.</summary>
    public string Path { get; } = path;

    /// <summary>The length of each axis, at least 1. A recording may be longer than any array.</summary>
    public abstract long[] Shape { get; }

    public abstract DataKind Kind { get; }

    public virtual bool IsComplex => false;

    protected Stream Stream { get; } = stream;

    /// <summary>The memory that decoding takes beside the values.</summary>
    protected virtual double ScratchBytes => 0;

    /// <summary>Reads every value.</summary>
    /// <exception cref="DataFileException">The file is damaged, or does not fit in memory.</exception>
    public DataArray ReadAll() => DataFileException.Guard(Path, "read", () =>
    {
        int count = MemoryLimit.RequireArray(Path, Shape, IsComplex, ScratchBytes);
        double[] values = new double[count];
        Fill(values);
        return new DataArray([.. Shape.Select(length => (int)length)], values, IsComplex, Kind);
    });

    public void Dispose() => Stream.Dispose();

    /// <summary>Decodes all values in row-major order.</summary>
    protected abstract void Fill(double[] values);
}
