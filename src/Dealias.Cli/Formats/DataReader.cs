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
    /// <exception cref="DataFileException">The file is damaged, holds a value that is not finite, or does not fit in memory.</exception>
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

    /// <summary>Refuses NaN and infinity, which a transform would spread over the whole result.</summary>
    /// <param name="values">Consecutive values of the array.</param>
    /// <param name="first">The index of the first among all values.</param>
    protected void RequireFinite(ReadOnlySpan<double> values, long first)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                string what = double.IsNaN(values[i]) ? "NaN" : "infinite";
                throw new DataFileException(Path, $"the value at [{Position(first + i)}] is {what}; every value must be finite");
            }
        }
    }

    private string Position(long index)
    {
        long rest = IsComplex ? index / 2 : index;
        long[] position = new long[Shape.Length];
        for (int axis = Shape.Length - 1; axis >= 0; axis--)
        {
            (rest, position[axis]) = Math.DivRem(rest, Shape[axis]);
        }

        return string.Join(", ", position);
    }
}
