using Dealias.Codelets;
using Dealias.Model;

namespace Dealias.Layouts;

/// <summary>The sum of products itself, a patch of the output at a time.</summary>
/// <remarks>
/// A <em>comb</em> is <see cref="Depth"/> vectors of sums, one step apart, and a <em>run</em> is taps whose inputs lie that same step
/// apart. Each tap of a run then needs one new vector of input, and finds the others in registers. The step is a row, or within a row, a
/// vector. A short row has few taps so far apart, so there the comb is <em>flat</em>: a run is the whole row, and each tap loads all its inputs.
/// Real channels that are interleaved and share their kernel are summed together: as one row, whose taps lie that many scalars apart.
/// </remarks>
/// <example>
/// With W = 4 and 9 taps along a row, a comb is 32 outputs. The taps fall into the runs {8, 4, 0}, {7, 3}, {6, 2} and {5, 1}, which load 10, 9,
/// 9 and 9 vectors for their 72 multiply-adds.
/// </example>
internal sealed class DirectLayout : PiecewiseLayout
{
    /// <summary>Two multiply-adders with a latency of four cycles need this many independent sums.</summary>
    public const int Depth = 8;

    /// <summary>The most taps that are added one after another. Longer sums are added pairwise, so that their error hardly grows.</summary>
    public const int TapsInSequence = 128;

    /// <summary>The most channels that are summed together. More may crowd the caches.</summary>
    public const int MostChannels = 8;

    /// <summary>The numbers that describe a run.</summary>
    public const int RunFields = 5;

    /// <summary>Until a row has more taps than this beyond a vector's columns, its runs would cost more to start than they save.</summary>
    private const int FlatExcess = 4;

    /// <summary>A patch of about this many bytes stays in the first-level cache with its input.</summary>
    private const int PatchBytes = 8 * 1024;

    /// <param name="problem">The problem, with its shorter input second.</param>
    /// <param name="recipe">The recipe.</param>
    /// <param name="step">The way that combs go.</param>
    /// <param name="channels">The axis of the channels that are summed together, if any are.</param>
    public DirectLayout(Problem problem, Recipe recipe, CombStep step, BatchAxis? channels = null)
    {
        (Channels, ChannelAxis) = ((int)(channels?.Length ?? 1), channels?.Axis ?? -1);
        (Problem, Target, StepsByRows) = (problem, new VectorTarget(recipe.InstructionSet, problem.IsSingle), step == CombStep.Row);
        Storage =
            new Storage(Operands.Of(problem, recipe, LastAxis.InLanes), TapScalars == 1 ? CodeletForm.Real : CodeletForm.Interleaved);
        Extent[] kernel = Box.InThreeAxes(problem.Inputs[1], new Extent(0, 1));
        Extent[] output = Box.InThreeAxes(problem.Output, new Extent(0, 1));
        Kernel = new Box(kernel[0], kernel[1], kernel[2]);
        VectorColumns = Math.Max(1, Target.Lanes / (Element & -Element));
        IsFlat = !StepsByRows && TapScalars == 1 && Kernel.Columns.Length <= VectorColumns + FlatExcess && Taps <= TapsInSequence;
        (CombRows, CombColumns) = StepsByRows ? (Depth, VectorColumns) : (1, Depth * VectorColumns);

        long elements = PatchBytes / (Target.ScalarBytes * Element);
        long across = Integers.CeilingDivide(output[2].Length, elements / CombRows);
        PatchColumns = Integers.RoundUp(Integers.CeilingDivide(output[2].Length, across), CombColumns);
        PatchRows = Integers.RoundUp(Math.Min(output[1].Length, Math.Max(1, elements / PatchColumns / CombRows) * CombRows), CombRows);
        Patches = new Grid(output, [1, PatchRows, PatchColumns]);
        Combs = (double)output[0].Length * Integers.CeilingDivide(output[1].Length, CombRows)
            * Integers.CeilingDivide(output[2].Length, CombColumns) * VectorColumns * Element / Target.Lanes;
    }

    public override VectorTarget Target { get; }

    public Problem Problem { get; }

    public int Channels { get; }

    /// <summary>Which of the caller's axes holds them.</summary>
    public int ChannelAxis { get; }

    /// <summary>The scalars in an element of the kernel.</summary>
    public int TapScalars => Problem.ElementScalars;

    /// <summary>Those in an element of the signal and the output.</summary>
    public int Element => Channels * TapScalars;

    public bool StepsByRows { get; }

    public bool IsFlat { get; }

    public Box Kernel { get; }

    public long Taps => Kernel.Planes.Length * Kernel.Rows.Length * Kernel.Columns.Length;

    /// <summary>The fewest elements that fill whole vectors.</summary>
    public int VectorColumns { get; }

    public int CombRows { get; }

    public int CombColumns { get; }

    public long PatchRows { get; }

    public long PatchColumns { get; }

    public Grid Patches { get; }

    /// <summary>The number of combs in all the patches.</summary>
    public double Combs { get; }

    /// <summary>The number of runs, at most.</summary>
    public long Runs => Kernel.Planes.Length * (StepsByRows
        ? Kernel.Columns.Length * Integers.CeilingDivide(Kernel.Rows.Length, TapsInSequence)
        : IsFlat ? Kernel.Rows.Length
        : Kernel.Rows.Length * Math.Min(VectorColumns, Kernel.Columns.Length) * Integers.CeilingDivide(Kernel.Columns.Length, VectorColumns * TapsInSequence));

    public long InputPitch => PitchOf(PatchColumns);

    public long InputRows => PatchRows + Kernel.Rows.Length - 1;

    public long InputScalars => checked(Kernel.Planes.Length * InputRows * InputPitch);

    public long PatchScalars => Aligned(PatchRows * PatchColumns * Element);

    public override long Pieces => Patches.Count;

    public override long OwnScalars => Aligned(Taps * TapScalars);

    public override long SharedScalars => OwnScalars;

    /// <summary>A patch's input, and its sums.</summary>
    public override long WorkerScalars => InputScalars + PatchScalars;

    public override long SpectrumScalars => 0;

    public override long TableScalars => Runs * RunFields * sizeof(int) / Target.ScalarBytes;

    public override Layout[] Children => [];

    public override Storage Storage { get; }

    /// <summary>The scalars from one row of the staged input of some columns to the next.</summary>
    public long PitchOf(long columns) => Pitch((columns + Kernel.Columns.Length - 1) * Element);
}

/// <summary>What lies between two vectors of a comb.</summary>
internal enum CombStep
{
    Vector,
    Row,
}
