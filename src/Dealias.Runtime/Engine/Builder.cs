using System.Numerics;
using Dealias.Codelets;
using Dealias.Costs;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>Turns layouts into the objects that run them: it finds their codelets and fills their tables.</summary>
/// <param name="target">The vectors in use.</param>
/// <param name="codelets">Finds a codelet, or returns null.</param>
internal class Builder<T>(VectorTarget target, Func<CodeletUse, object?> codelets)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Dictionary<Layout, Subconvolution<T>> _subconvolutions = [];

    public Builder(VectorTarget target)
        : this(target, Library(target))
    {
    }

    public VectorTarget Target => target;

    /// <summary>What solvers size their steps and their reports of progress by.</summary>
    public CostModel Costs => CostModel.For(target.InstructionSet);

    /// <summary>Finds codelets in the library. A program that never calls this can be trimmed of them all.</summary>
    public static Func<CodeletUse, object?> Library(VectorTarget target) => use => CodeletLibrary.Create(target, use.Key);

    public virtual Solver<T> Solver(Layout layout) =>
        layout is HermitianLayout hermitian ? new HermitianLine<T>(hermitian, this) : Solver<T>.For(layout, this);

    /// <summary>The runner of an inner axis. Parts that share its layout share it, and so its tables.</summary>
    public Subconvolution<T> Subconvolution(Layout layout)
    {
        if (!_subconvolutions.TryGetValue(layout, out Subconvolution<T>? runner))
        {
            runner = layout switch
            {
                LaneLayout lanes => new LaneAxis<T>(lanes, this),
                HermitianLayout hermitian => new HermitianAxis<T>(hermitian, this),
                _ => new InnerAxis<T>((AxisLayout)layout, this),
            };
            _subconvolutions[layout] = runner;
        }

        return runner;
    }

    public Bottom<T> Bottom(AxisLayout axis) => axis switch
    {
        { Inner: null } => Product(axis),
        { IsPaired: true } => new PairedSlices<T>(axis, this),
        _ => new Slices<T>(axis, this),
    };

    public EdgeCodelet<T> Edge(CodeletUse use) => (EdgeCodelet<T>)Codelet(use);

    public PassCodelet<T> Pass(CodeletUse use) => (PassCodelet<T>)Codelet(use);

    public LeafCodelet<T> Leaf(CodeletUse use) => (LeafCodelet<T>)Codelet(use);

    public RcmCodelet<T> Rcm(CodeletUse use) => (RcmCodelet<T>)Codelet(use);

    /// <summary>What is done with the spectra.</summary>
    protected virtual Bottom<T> Product(AxisLayout axis) => axis switch
    {
        { IsPaired: true } => new MirroredRcm<T>(axis, this),
        { Task.IsRcm: true } => new AlignedRcm<T>(axis, this),
        { Task.HasMultiplier: true } => new MultiplierProduct<T>(axis, this),
        _ => new ElementwiseProduct<T>(axis, this),
    };

    protected bool Has(CodeletUse use) => codelets(use) is not null;

    private object Codelet(CodeletUse use) =>
        codelets(use) ?? throw new InvalidOperationException($"{target.Name} has no codelet {use.Name}.");
}
