using Dealias.Codelets;

namespace Dealias.Costs;

/// <summary>The bytes of a core's data caches, and the ways of its first.</summary>
internal sealed record Caches(int First, int Ways, int Second, int Last);

/// <summary>All that the cost model knows of a processor: its caches, its registers, and the coefficients that were fitted to timings.</summary>
/// <remarks>
/// Nothing is read from the processor at hand. Each instruction set has one fixed machine, typical of the processors whose widest set it
/// is, so that the runtime and the attribute plan alike everywhere.
/// </remarks>
internal sealed partial record Machine(InstructionSet Set, Caches Caches)
{
    private const int KiB = 1 << 10;
    private const int MiB = 1 << 20;

    public int Registers { get; } = new VectorTarget(Set, IsSingle: false).Registers;

    /// <summary>The processors that the caches are taken from are listed in docs/tuning.md.</summary>
    public static Machine For(InstructionSet set) => new(set, set switch
    {
        InstructionSet.Avx512 => new Caches(48 * KiB, 12, MiB, 32 * MiB),
        InstructionSet.Avx2 => new Caches(32 * KiB, 8, 512 * KiB, 32 * MiB),
        InstructionSet.Neon => new Caches(64 * KiB, 8, MiB, 32 * MiB),
        _ => new Caches(32 * KiB, 8, 256 * KiB, 8 * MiB),
    });

    /// <summary>The share of a sweep that misses a cache. It rises from 0 to 1 as the sweep grows from the room that it has to twice that.</summary>
    public static double Misses(double bytes, double room) => Math.Max(0, Math.Min(1, (bytes / room) - 1));

    /// <summary>What reading and writing 128 bytes of the buffers costs beyond the instructions, in a sweep over so many bytes.</summary>
    public double Traffic(double bytes) => (FromSecond * Misses(bytes, FirstRoom * Caches.First))
        + (FromLast * Misses(bytes, SecondRoom * Caches.Second)) + (FromMemory * Misses(bytes, LastRoom * Caches.Last));

    /// <summary>The same for reading the signal and writing the output a piece at a time, which uses each line only once.</summary>
    public double ArrayTraffic(double bytes) => (ArraysFromSecond * Misses(bytes, FirstRoom * Caches.First))
        + (ArraysFromLast * Misses(bytes, SecondRoom * Caches.Second)) + (ArraysFromMemory * Misses(bytes, ArraysLastRoom * Caches.Last));

    /// <summary>Whether streams that are so far apart fall on the same sets of the first cache, and are too many for its ways.</summary>
    public bool Crowds(long streams, long strideBytes) => streams > Caches.Ways && strideBytes % (Caches.First / Caches.Ways) == 0;

    /// <summary>One packet through one pass, in the first cache.</summary>
    public double Pass(int radix) => radix switch { 1 or 2 => Pass2, 3 => Pass3, 4 => Pass4, 5 => Pass5, 6 => Pass6, 7 => Pass7, 8 => Pass8, _ => Pass16 };

    private static double Fitted(InstructionSet set, double avx512, double avx2, double sse, double scalar, double neon) => set switch
    {
        InstructionSet.Avx512 => avx512,
        InstructionSet.Avx2 => avx2,
        InstructionSet.Sse => sse,
        InstructionSet.Scalar => scalar,
        _ => neon,
    };
}
