using System.ComponentModel;
using System.Numerics;
using Dealias.Arguments;
using Dealias.Engine;
using Dealias.Layouts;
using Dealias.Planning;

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
    private readonly int _signalLength;
    private readonly int _kernelLength;
    private readonly int _outputLength;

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
        Plan = Follow<T, TScalar>(signalShape, kernelShape, options, kernels, plan =>
            counting is null ? plan : Counter(plan.Request, counting()));
        (_signalLength, _kernelLength, _outputLength) = (Plan.Request.SignalLength, Plan.Request.KernelLength, Plan.OutputLength);
        _sequence = SequenceLayout.Of(Plan.Pipeline.Blueprint, options.Mode) is { } layout ? new Sequence<TScalar>(layout, kernels) : null;
    }

    /// <summary>The plan.</summary>
    public ConvolutionPlan<T> Plan { get; }

    /// <inheritdoc cref="ConvolutionPlan{T}.Convolve(ReadOnlySpan{T}, ReadOnlySpan{T}, Span{T})"/>
    public void Convolve(ReadOnlySpan<T> signal, ReadOnlySpan<T> kernel, Span<T> output)
    {
        if (_sequence is not null && signal.Length == _signalLength && kernel.Length == _kernelLength && output.Length == _outputLength)
        {
            fixed (T* f = signal, g = kernel, h = output)
            {
                Shapes.CheckOverlap(f, signal.Length, nameof(signal), h, output.Length, nameof(output));
                Shapes.CheckOverlap(g, kernel.Length, nameof(kernel), h, output.Length, nameof(output));
                if (_sequence.TryRun((TScalar*)f, (TScalar*)g, (TScalar*)h))
                {
                    return;
                }
            }
        }

        Plan.Convolve(signal, kernel, output);
    }

    private static ConvolutionPlan<TElement> Follow<TElement, TPart>(
        ReadOnlySpan<int> signalShape,
        ReadOnlySpan<int> kernelShape,
        ConvolutionOptions options,
        CompiledKernels<TPart> kernels,
        Func<ConvolutionPlan<TElement>, object> counter)
        where TElement : unmanaged
        where TPart : unmanaged, IFloatingPointIeee754<TPart>
    {
        ConvolutionRequest request =
            new(Element.Of<TElement>(), signalShape.ToArray(), nameof(signalShape), kernelShape.ToArray(), nameof(kernelShape), options);
        Constraints constraints = request.PairConstraints with { MaxWorkspaceBytes = RecipeRules.AnyWorkspace };
        Blueprint blueprint = RecipeRules.TryLayOut(request.Problem, kernels.Recipe, constraints)
            ?? throw new InvalidOperationException($"The compiled recipe '{kernels.Recipe}' cannot serve the problem {request.Problem}.");
        Builder<TPart> builder = PrefetchingBuilder<TPart>.Where(blueprint, use => kernels.Find(use.Name));
        return new ConvolutionPlan<TElement>(request, new Pipeline<TPart>(blueprint, builder), counter);
    }

    /// <summary>It is closed from the start, so that it keeps no workspace between calls.</summary>
    private static ConvolutionPlan<double> Counter(ConvolutionRequest request, CompiledKernels<double> kernels)
    {
        ConvolutionPlan<double> counter =
            Follow<double, double>(request.SignalShape, request.KernelShape, request.Options.WithoutChoices(), kernels, plan => plan);
        counter.Pipeline.Close();
        return counter;
    }
}
