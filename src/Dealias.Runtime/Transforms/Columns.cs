using System.Numerics;
using Dealias.Engine;
using Dealias.Layouts;

namespace Dealias.Transforms;

/// <summary>Complex lines that lie side by side, a strip at a time. In scalar code, a strip of one column also serves a row.</summary>
internal sealed unsafe class Columns<T> : Lines<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Strip<T> _strip;

    /// <param name="builder">The source of codelets.</param>
    /// <param name="length">The length of a line.</param>
    /// <param name="columns">The lines that lie side by side; at least W.</param>
    /// <param name="scales">The scales.</param>
    public Columns(Builder<T> builder, int length, nint columns, Scales scales)
    {
        _strip = new Strip<T>(builder, length, 2 * columns, 2 * columns, scales);
        Gangs = StripCosts.Gangs(builder.Target, length, columns);
        SharedScalars = _strip.PrimeScalars + Layout.Pitch(2L * length * Gangs.Size);
        TableScalars = _strip.TableScalars;
    }

    public override void Run(in Gang<T> gang, Worker<T> worker) =>
        _strip.Run(gang.Source, gang.Scratch + _strip.PrimeScalars, gang.Target, gang.Count, gang.IsInverse, gang.Scratch, worker);
}
