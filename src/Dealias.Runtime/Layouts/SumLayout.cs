namespace Dealias.Layouts;

/// <summary>Parts that each contribute some residues. The first overwrites the outputs, and the others add to them.</summary>
internal sealed class SumLayout(Layout[] parts) : Layout
{
    public override long SharedScalars { get; } = parts.Max(part => part.SharedScalars);

    public override long WorkerScalars { get; } = parts.Max(part => part.WorkerScalars);

    public override long SpectrumScalars { get; } = parts.Sum(part => part.SpectrumScalars);

    public override Layout[] Children => parts;

    public override Storage Storage => parts[0].Storage;
}
