using System.Numerics;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>Computes a convolution, or some residues' contribution to one, on arrays in any layout. It is immutable.</summary>
internal abstract unsafe class Solver<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static Solver<T> For(Layout layout, Builder<T> builder) => layout switch
    {
        AxisLayout axis => new Axis<T>(axis, builder),
        SumLayout sum => new ResidueSum<T>(sum, builder),
        RealFoldLayout fold => new RealFold<T>(fold, builder),
        ExplicitLayout padded => new ExplicitPadding<T>(padded, builder),
        DirectLayout direct => new DirectSolver<T>(direct, builder),
        OverlapSaveLayout blocks => new OverlapSave<T>(blocks, builder),
        BatchLayout batch => new BatchSolver<T>(batch, builder),
        BundleLayout bundle => new BundleSolver<T>(bundle, builder),
        _ => throw new ArgumentOutOfRangeException(nameof(layout), layout, "No solver runs this layout."),
    };

    public abstract void Run(in Job<T> job, Worker<T> worker);
}

/// <summary>The arguments of one run of a solver.</summary>
internal unsafe struct Job<T>
    where T : unmanaged
{
    /// <summary>
    /// The inputs, then the outputs, which overlap no input. A null array is left out: a null kernel stands for its stored spectrum,
    /// and with a null signal and output, the kernel's spectrum is stored.
    /// </summary>
    public T** Arrays;

    public ArrayMap* Maps;

    /// <summary>The solver's shared scratch, followed by that of each thread.</summary>
    public T* Scratch;

    /// <summary>Where the solver's part of the stored spectrum starts.</summary>
    public long Spectrum;

    /// <summary>
    /// The fraction of the call's work that this is, if it is to be done in steps that threads share, and between which the call may be
    /// cancelled. At 0, the calling thread does it all at once.
    /// </summary>
    public double Share;

    /// <summary>For a solver of patches or sections, the one to compute; or null for all.</summary>
    public long? OnlyPiece;
}
