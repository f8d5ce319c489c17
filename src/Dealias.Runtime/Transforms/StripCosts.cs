using Dealias.Codelets;
using Dealias.Costs;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Transforms;

/// <summary>How wide strips are, and the cycles that they take by the coefficients of the convolutions' cost model.</summary>
internal static class StripCosts
{
    /// <summary>A strip that can should fill half of the first cache.</summary>
    private const int StripBytes = 16 * 1024;

    /// <summary>A narrower strip spends too long on calls, and uses too little of each page. Above 2, a ragged packet overlaps its own strip.</summary>
    private const int LeastPackets = 8;

    public static Gangs Gangs(VectorTarget target, int length, nint columns)
    {
        long packets = Math.Max(LeastPackets, StripBytes / ((long)length * target.Packet * target.ScalarBytes));
        return new Gangs(target.Lanes, (int)Math.Min(packets, Integers.CeilingDivide(columns, target.Lanes)));
    }

    /// <summary>The cycles for some columns of one length.</summary>
    public static double Of(VectorTarget target, int length, nint columns, bool sorts = true)
    {
        (CostModel costs, Gangs gangs) = (CostModel.For(target.InstructionSet), Gangs(target, length, columns));
        (Machine machine, int[] radices) = (costs.Machine, Factorization.ForStrip(length, sorts));
        double packet = machine.Traffic((double)length * gangs.Most * target.Packet * target.ScalarBytes);
        foreach (int radix in sorts ? radices : radices[..^1])
        {
            packet += Integers.IsSmooth(radix) ? machine.Pass(radix) : costs.Of(new PrimeLayout(target, radix));
        }

        // The split and the sort are called for each row of their blocks, and again for a ragged packet.
        double edgeCalls = (gangs.Count(columns) + (columns % target.Lanes == 0 ? 0 : 1)) * ((length / radices[0]) + (sorts ? length / radices[^1] : 0));
        return (packet * length * gangs.Granules(columns)) + (machine.Call * (edgeCalls + (gangs.Count(columns) * radices.Length)));
    }

    /// <summary>The cycles for a <see cref="TurnedRow{T}"/>.</summary>
    public static double OfTurned(VectorTarget target, int height, int width)
    {
        (Machine machine, Gangs gangs) = (CostModel.For(target.InstructionSet).Machine, Gangs(target, height, width));
        double calls = gangs.Count(width) + (width % target.Lanes == 0 ? 0 : 1);
        double turn = gangs.Granules(height) * ((machine.Transposition * target.Lanes * gangs.Granules(width)) + (machine.Call * calls));
        return Of(target, height, width, sorts: false) + turn + Of(target, width, height);
    }
}
