using System.Numerics;
using Dealias.Engine;

namespace Dealias.Transforms;

/// <summary>One way to transform some lines of an array, each along the same axis, into natural order. It is immutable.</summary>
internal abstract unsafe class Lines<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>How the lines are dealt into gangs, each of which is one run.</summary>
    public Gangs Gangs { get; protected init; } = new(1, 1);

    /// <summary>The scratch of a run. If threads share the run, they share this.</summary>
    public long SharedScalars { get; protected init; }

    /// <summary>What each of those threads needs besides, or 0 if they cannot share a run.</summary>
    public long WorkerScalars { get; protected init; }

    public long TableScalars { get; protected init; }

    /// <summary>What <see cref="Call{T}.Spectrum"/> must be during a run.</summary>
    public T* Spectrum { get; protected init; }

    /// <summary>Transforms a gang. Complex lines may be transformed in place.</summary>
    public abstract void Run(in Gang<T> gang, Worker<T> worker);
}

/// <summary>The arguments of one run.</summary>
internal unsafe struct Gang<T>
    where T : unmanaged
{
    public T* Source;
    public T* Target;

    /// <summary>The number of lines. Rows follow each other, and columns lie side by side.</summary>
    public nint Count;

    /// <summary>The scalars from one row of the source to the next.</summary>
    public nint SourceStep;
    public nint TargetStep;

    /// <summary>The shared scratch, followed by that of each thread.</summary>
    public T* Scratch;
    public bool IsInverse;

    /// <summary>Whether all the call's threads work on this gang.</summary>
    public bool IsShared;
}

/// <summary>Deals lines into nearly equal gangs of whole granules. Only the last gang can end in part of one.</summary>
/// <param name="Granule">The lines in a granule.</param>
/// <param name="Most">The most granules in a gang.</param>
internal readonly record struct Gangs(int Granule, int Most)
{
    public int Size => Granule * Most;

    public nint Granules(nint lines) => (lines + Granule - 1) / Granule;

    public nint Count(nint lines) => (Granules(lines) + Most - 1) / Most;

    /// <summary>The first line of each gang, and then the number of lines.</summary>
    public nint[] Starts(nint lines)
    {
        nint[] starts = new nint[Count(lines) + 1];
        for (long gang = 0; gang < starts.Length; gang++)
        {
            starts[gang] = (nint)Math.Min(lines, Granules(lines) * gang / (starts.Length - 1) * Granule);
        }

        return starts;
    }
}

/// <summary>The factors that a transform's result is multiplied by.</summary>
internal readonly record struct Scales(double Forward, double Inverse)
{
    public static Scales None => new(1, 1);
}
