using Dealias.Codelets;
using static System.FormattableString;

namespace Dealias.Generators.Emission;

/// <summary>Finds the one instruction that does a shuffle.</summary>
internal static class ShuffleDialect
{
    public static string Spell(VectorTarget target, int[] lanes, string[] operands)
    {
        string vector = Invariant($"Vector{8 * target.Lanes * target.ScalarBytes}");
        string indices = Integers(lanes);
        if (operands.Length == 1)
        {
            return $"{vector}.Shuffle({operands[0]}, {indices})";
        }

        string both = $"{operands[0]}, {operands[1]}";
        if (lanes.Select((source, lane) => source % lanes.Length == lane).All(stays => stays))
        {
            string mask = Integers(lanes.Select(source => source < lanes.Length ? -1 : 0));
            return $"{vector}.ConditionalSelect({mask}.As{(target.IsSingle ? "Single" : "Double")}(), {both})";
        }

        int group = 16 / target.ScalarBytes;
        if (Within128Bits(lanes, group) is { } pattern && Instruction(target, pattern) is var (name, control))
        {
            return $"{name}({both}{control})";
        }

        if (Whole128Bits(lanes, group) is { } runs)
        {
            return runs.Length == 2
                ? Invariant($"Avx.Permute2x128({both}, 0x{runs[0] | (runs[1] << 4):X2})")
                : $"Avx512F.Shuffle4x128({both}, {Control(runs)})";
        }

        return target.InstructionSet == InstructionSet.Avx512
            ? $"Avx512F.PermuteVar{(target.IsSingle ? "16x32x2" : "8x64x2")}({operands[0]}, {indices}, {operands[1]})"
            : throw new NotSupportedException($"{target.Name} has no instruction for the shuffle {indices}.");

        string Integers(IEnumerable<int> values) =>
            $"{vector}.Create({string.Join(", ", values.Select(value => Invariant($"{value}{(target.IsSingle ? "" : "L")}")))})";
    }

    /// <summary>The instruction for a shuffle of two 128-bit vectors, and its immediate operand.</summary>
    private static (string Name, string Control)? Instruction(VectorTarget target, int[] pattern)
    {
        (string? arm, string x86) = string.Concat(pattern.Select(lane => (char)('0' + lane))) switch
        {
            "02" or "0415" => ("ZipLow", "UnpackLow"),
            "13" or "2637" => ("ZipHigh", "UnpackHigh"),
            "0246" => ("UnzipEven", "Shuffle"),
            "1357" => ("UnzipOdd", "Shuffle"),
            _ => (null, ""),
        };
        string owner = target.InstructionSet switch
        {
            InstructionSet.Avx512 => "Avx512F",
            InstructionSet.Avx2 => "Avx",
            _ => target.IsSingle ? "Sse" : "Sse2",
        };
        return arm is null ? null
            : target.InstructionSet == InstructionSet.Neon ? ("AdvSimd.Arm64." + arm, "")
            : ($"{owner}.{x86}", x86 == "Shuffle" ? ", " + Control(pattern) : "");
    }

    /// <summary>The shuffle of the first 128 bits, if every 128 bits do the same among themselves.</summary>
    private static int[]? Within128Bits(int[] lanes, int group)
    {
        bool repeats = lanes.Select((source, lane) => source == lanes[lane % group] + (lane / group * group)).All(same => same);
        return repeats && lanes.Take(group).All(source => source % lanes.Length < group)
            ? [.. lanes.Take(group).Select(source => (source % group) + (source / lanes.Length * group))]
            : null;
    }

    /// <summary>Where each 128 bits come from, if they move whole: the first half from the first operand, and the rest from the second.</summary>
    private static int[]? Whole128Bits(int[] lanes, int group)
    {
        bool whole = lanes.Select((source, lane) =>
            source == (lanes[lane / group * group] / group * group) + (lane % group) && source / lanes.Length == 2 * lane / lanes.Length).All(same => same);
        return whole ? [.. lanes.Where((_, lane) => lane % group == 0).Select(source => source / group)] : null;
    }

    private static string Control(int[] sources) => Invariant($"0x{sources.Select((source, index) => source % 4 << (2 * index)).Sum():X2}");
}
