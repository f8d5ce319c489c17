namespace Dealias.Cli.Formats;

/// <summary>An array whose values are known, or follow from a rule, as soon as it has been opened.</summary>
/// <param name="path">Its name in messages.</param>
/// <param name="stream">What it came from.</param>
/// <param name="shape">Its shape.</param>
/// <param name="valueAt">Gives the number at a row-major place.</param>
internal class LiteralReader(string path, Stream stream, long[] shape, Func<int, double> valueAt) : DataReader(path, stream)
{
    public override long[] Shape => shape;

    public override DataKind Kind => Layout;

    public DataKind Layout { get; init; } = new PlainArray();

    public override bool IsComplex => HasPairs;

    /// <summary>Whether each element is two numbers, the real part first.</summary>
    public bool HasPairs { get; init; }

    protected override void Fill(Sink values)
    {
        for (int index = 0; index < values.Length; index++)
        {
            values.Set(index, valueAt(index));
        }
    }
}
