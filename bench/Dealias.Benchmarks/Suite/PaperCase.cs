using Dealias.Codelets;

namespace Dealias.Benchmarks.Suite;

/// <summary>One of the paper's benchmarks, two real arrays of a shape padded to twice that, and our targets for it in times FFTW's speed.</summary>
/// <param name="Shape">The shape.</param>
/// <param name="First">What an untuned engine should reach with AVX-512.</param>
/// <param name="Tuned">About three times the speed of the paper's own code, with AVX-512.</param>
internal sealed record PaperCase(int[] Shape, double First, double Tuned)
{
    public static PaperCase[] All { get; } =
    [
        new([256], 2.0, 3.0), new([1024], 1.9, 3.0), new([1 << 14], 2.6, 4.0), new([1 << 18], 2.9, 4.6), new([1 << 20], 2.6, 4.3),
        new([64, 64], 2.9, 4.5), new([256, 256], 3.4, 5.5), new([1024, 1024], 3.9, 6.3),
        new([32, 32, 32], 3.0, 6.0), new([64, 64, 64], 6.0, 9.3), new([128, 128, 128], 5.0, 8.2),
    ];

    /// <summary>The largest case of each rank.</summary>
    public static int[][] Largest { get; } = [[1 << 20], [1024, 1024], [128, 128, 128]];

    /// <summary>Sizes that are not powers of two, each with the nearest that is.</summary>
    public static (int[] Shape, int[] Nearest)[] Awkward { get; } =
    [
        ([1000], [1024]), ([1025], [1024]), ([100003], [1 << 17]), ([720, 1280], [1024, 1024]), ([65, 65, 65], [64, 64, 64]), ([100, 100, 100],
            [128, 128, 128]),
    ];

    public string Name => Workload.Name(Shape);

    public int[] Padded => Array.ConvertAll(Shape, length => 2 * length);

    /// <summary>The share of a target that holds for an instruction set.</summary>
    public static double Share(InstructionSet set) => set switch { InstructionSet.Avx512 => 1, InstructionSet.Avx2 => 0.5, _ => 0.22 };
}
