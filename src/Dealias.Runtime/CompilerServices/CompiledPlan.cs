using System.ComponentModel;
using System.Numerics;
using Dealias.Engine;
using Dealias.Layouts;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;

namespace Dealias.CompilerServices;

/// <summary>A plan that runs generated codelets. It is for generated code only.</summary>
/// <typeparam name="T">The type of the elements.</typeparam>
/// <typeparam name="TScalar">The type of their scalars.</typeparam>
/// <remarks>Nothing that it reaches refers to the codelet library or the planner, so a trimmed program holds neither.</remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed unsafe class CompiledPlan<T, TScalar>
    where T : unmanaged
    where TScalar : unmanaged, IFloatingPointIeee754<TScalar>
{
    private readonly Sequence<TScalar>? _sequence;

    /// <summary>Stands in for kernels of another <see cref="Release"/> with a plan that was made at run time.</summary>
    /// <param name="plan">The plan.</param>
    public CompiledPlan(ConvolutionPlan<T> plan) => Plan = plan;

    /// <summary>Lays out the recipe of some kernels of this <see cref="Release"/>, and fills its tables.</summary>
    /// <param name="signalShape">The signal's length on each axis.</param>
    /// <param name="kernelShape">The kernel's length on each axis.</param>
    /// <param name="options">What to compute.</param>
    /// <param name="kernels">The kernels for this processor.</param>
    /// <param name="counting">For single precision, makes the kernels that find the outputs which a non-finite input reaches.</param>
    /// <exception cref="InvalidOperationException">The kernels are those of another plan.</exception>
    public CompiledPlan(
        ReadOnlySpan<int> signalShape,
        ReadOnlySpan<int> kernelShape,
        ConvolutionOptions options,
        CompiledKernels<TScalar> kernels,
        Func<CompiledKernels<double>>? counting = null)
    {
        Request request = PairRequest.Of(Element.Of<T>(), [.. signalShape], [.. kernelShape], options);
        Plan = new(Follow(request, kernels, runner => counting is null ? runner : Follow(request.InDoublePrecision(), counting(), own => own).Closed()));
        Blueprint blueprint = Plan.Pipeline.Blueprint;
        _sequence = SequenceLayout.Of(blueprint.Layout, blueprint.Problem, options.Mode) is { } layout
            ? new Sequence<TScalar>(layout, kernels, Plan.Runner)
            : null;
    }

    /// <summary>The plan.</summary>
    public ConvolutionPlan<T> Plan { get; }

    /// <inheritdoc cref="ConvolutionPlan{T}.Convolve(ReadOnlySpan{T}, ReadOnlySpan{T}, Span{T})"/>
    public void Convolve(ReadOnlySpan<T> signal, ReadOnlySpan<T> kernel, Span<T> output)
    {
        if (_sequence is not null)
        {
            fixed (T* f = signal, g = kernel, h = output)
            {
                Plan.Check(f, signal.Length, g, kernel.Length, h, output.Length);
                if (_sequence.TryRun((TScalar*)f, (TScalar*)g, (TScalar*)h))
                {
                    return;
                }
            }
        }

        Plan.Convolve(signal, kernel, output);
    }

    private static Runner Follow<TPart>(Request request, CompiledKernels<TPart> kernels, Func<Runner, Runner> counter)
        where TPart : unmanaged, IFloatingPointIeee754<TPart>
    {
        Constraints constraints = request.PlanConstraints with { MaxWorkspaceBytes = RecipeRules.AnyWorkspace };
        Blueprint blueprint = RecipeRules.TryLayOut(request.Problem, kernels.Recipe, constraints)
            ?? throw new InvalidOperationException($"The compiled recipe '{kernels.Recipe}' cannot serve the problem {request.Problem}.");
        Builder<TPart> builder = PrefetchingBuilder<TPart>.Where(blueprint, use => kernels.Find(use.Name));
        return new Runner(request, new Pipeline<TPart>(blueprint, builder), counter);
    }
}
