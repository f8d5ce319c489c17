using Dealias.Model;

namespace Dealias.Layouts;

/// <summary>Explicit dealiasing: each array is copied into memory of the whole padded size, zeros included, and convolved cyclically.</summary>
internal sealed class ExplicitLayout : Layout
{
    private readonly long _bufferScalars;

    public ExplicitLayout(Layout cyclic)
    {
        Cyclic = cyclic;
        Operands operands = Storage.Operands;
        Offsets = new long[operands.Count];
        for (int array = 0; array < operands.Count; array++)
        {
            // One complex axis has read all of its inputs before it writes, so it can work in place. A sum of parts has not.
            int host = array < operands.InputCount || cyclic is not AxisLayout ? -1 : operands.Hosts[array - operands.InputCount];
            Offsets[array] = host >= 0 ? Offsets[host] : _bufferScalars;
            _bufferScalars += host >= 0 ? 0 : Storage.Scalars(array).Length + AxisLayout.Gap(operands.Target);
        }
    }

    public Layout Cyclic { get; }

    public long[] Offsets { get; }

    public override long SharedScalars => _bufferScalars + Cyclic.SharedScalars;

    public override long WorkerScalars => Cyclic.WorkerScalars;

    public override long SpectrumScalars => Cyclic.SpectrumScalars;

    public override Layout[] Children => [Cyclic];

    public override Storage Storage => Cyclic.Storage;

    /// <summary>The cyclic problem of arrays that fill the padded lengths.</summary>
    public static Problem Padded(Problem problem, long[] lengths)
    {
        Extent[] whole = Array.ConvertAll(lengths, length => new Extent(0, length));
        return problem with { Inputs = Array.ConvertAll(problem.Inputs, _ => whole), Output = whole, PaddedLengths = lengths };
    }
}
