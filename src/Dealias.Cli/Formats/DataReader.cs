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

    /// <summary>What the user should know of how the file was taken, each as the rest of a line that starts with its name.</summary>
    public virtual List<string> Warnings { get; } = [];

    protected Stream Stream { get; } = stream;

    /// <summary>The memory that decoding takes beside the values.</summary>
    protected virtual double ScratchBytes => 0;

    /// <summary>Reads every value.</summary>
    /// <exception cref="DataFileException">The file is damaged, or does not fit in memory.</exception>
    public DataArray ReadAll(Precision precision = Precision.Double, IProgress<double>? progress = null) => DataFileException.Guard(Path, "read", () =>
    {
        NumberArray numbers = new(MemoryLimit.RequireArray(Path, Shape, IsComplex, precision, ScratchBytes), precision);
        Fill(new Sink(numbers, progress));
        return new DataArray([.. Shape.Select(length => (int)length)], numbers, IsComplex, Kind);
    });

    public virtual void Dispose() => Stream.Dispose();

    /// <summary>Decodes all values, each to its row-major place.</summary>
    protected abstract void Fill(Sink values);
}
