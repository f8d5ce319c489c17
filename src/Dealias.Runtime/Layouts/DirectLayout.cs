using Dealias.Codelets;
using Dealias.Planning;

namespace Dealias.Layouts;

/// <summary>The sum of products itself, a tile of the output at a time.</summary>
/// <remarks>
/// A <em>block</em> is <see cref="Depth"/> vectors of sums, one step apart, and a <em>run</em> is taps whose inputs lie that same step
/// apart. Each tap of a run then needs one new vector of input, and finds the others in registers. The step is a row, or within a row, a
/// vector.
/// </remarks>
internal sealed class DirectLayout : PiecewiseLayout
{
    /// <summary>Two multiply-adders with a latency of four cycles need this many independent sums.</summary>
    public const int Depth = 8;

    /// <summary>The most taps that are added one after another. Longer sums are added pairwise, so that their error hardly grows.</summary>
    public const int TapsInSequence = 128;

    /// <summary>The numbers that describe a run.</summary>
    public const int RunFields = 5;

    /// <summary>A tile of about this many bytes stays in the first-level cache with its input.</summary>
    private const int TileBytes = 8 * 1024;

    private DirectLayout(Problem problem, Recipe recipe, bool stepsByRows)
    {
        (Target, Rank, StepsByRows) = (new VectorTarget(recipe.InstructionSet, problem.IsSingle), problem.Rank, stepsByRows);
        Element = problem.Domain == Domain.Real ? 1 : 2;
        Storage =
            new Storage(MethodLayouts.OperandsOf(problem, recipe, tiled: false), Element == 1 ? CodeletForm.Real : CodeletForm.Interleaved);
        Extent[] kernel = Tiling.InThreeAxes(problem.Inputs[1], new Extent(0, 1));
        Extent[] output = Tiling.InThreeAxes(problem.Output, new Extent(0, 1));
        Kernel = new Box(kernel[0], kernel[1], kernel[2]);
        VectorColumns = Math.Max(1, Target.Lanes / Element);
        (BlockRows, BlockColumns) = stepsByRows ? (Depth, VectorColumns) : (1, Depth * VectorColumns);

        long elements = TileBytes / (Target.ScalarBytes * Element);
        long across = Integers.CeilingDivide(output[2].Length, elements / BlockRows);
        TileColumns = Integers.RoundUp(Integers.CeilingDivide(output[2].Length, across), BlockColumns);
        TileRows = Integers.RoundUp(Math.Min(output[1].Length, Math.Max(1, elements / TileColumns / BlockRows) * BlockRows), BlockRows);
        Tiles = new Tiling(output, [1, TileRows, TileColumns]);
        Blocks = (double)output[0].Length * Integers.CeilingDivide(output[1].Length, BlockRows)
            * Integers.CeilingDivide(output[2].Length, BlockColumns) * VectorColumns * Element / Target.Lanes;
        Cost = CostModel.Direct(this, problem);
    }

    public VectorTarget Target { get; }

    public int Rank { get; }

    /// <summary>The scalars in an element.</summary>
    public int Element { get; }

    public bool StepsByRows { get; }

    public Box Kernel { get; }

    public long Taps => Kernel.Planes.Length * Kernel.Rows.Length * Kernel.Columns.Length;

    /// <summary>The elements in a vector, or 1 if they are larger than it.</summary>
    public int VectorColumns { get; }

    public int BlockRows { get; }

    public int BlockColumns { get; }

    public long TileRows { get; }

    public long TileColumns { get; }

    public Tiling Tiles { get; }

    /// <summary>The number of blocks in all the tiles.</summary>
    public double Blocks { get; }

    /// <summary>The number of runs, at most.</summary>
    public long Runs => Kernel.Planes.Length * (StepsByRows
        ? Kernel.Columns.Length * Integers.CeilingDivide(Kernel.Rows.Length, TapsInSequence)
        : Kernel.Rows.Length * Math.Min(VectorColumns, Kernel.Columns.Length)
            * Integers.CeilingDivide(Kernel.Columns.Length, VectorColumns * TapsInSequence));

    /// <summary>
    /// The scalars from one row of a tile's staged input to the next. It is no large power of two, which would crowd the cache's sets.
    /// </summary>
    public long InputPitch => Aligned((TileColumns + Kernel.Columns.Length - 1) * Element) | 16;

    public long InputRows => TileRows + Kernel.Rows.Length - 1;

    public long InputScalars => checked(Kernel.Planes.Length * InputRows * InputPitch);

    public long TileScalars => Aligned(TileRows * TileColumns * Element);

    public override long Pieces => Tiles.Count;

    public override double Cost { get; }

    public override long OwnScalars => Aligned(Taps * Element);

    public override long SharedScalars => OwnScalars;

    /// <summary>A tile's input, and its sums with the real parts of the taps and with their imaginary parts.</summary>
    public override long WorkerScalars => InputScalars + (Element * TileScalars);

    public override long SpectrumScalars => 0;

    public override long TableScalars => Runs * RunFields * sizeof(int) / Target.ScalarBytes;

    public override Layout[] Children => [];

    public override Storage Storage { get; }

    /// <summary>The cheaper layout for a problem whose shorter input is second.</summary>
    public static DirectLayout Build(Problem oriented, Recipe recipe)
    {
        DirectLayout along = new(oriented, recipe, stepsByRows: false);
        return oriented.Rank > 1 && new DirectLayout(oriented, recipe, stepsByRows: true) is var down && down.Cost < along.Cost
            ? down
            : along;
    }
}
