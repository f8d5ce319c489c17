using System.Numerics;
using Dealias.Arguments;
using Dealias.Codelets;
using Dealias.Engine;
using Dealias.Planning;

namespace Dealias.Tests.Checking;

/// <summary>Makes plans with choices that the planner would not make here: another machine's instruction set, or threads for a small problem.</summary>
internal static class Plans
{
    public static readonly ConvolutionMethod[] RealMethods =
        [ConvolutionMethod.RightAngle, ConvolutionMethod.HybridRcm, ConvolutionMethod.HybridCs, ConvolutionMethod.ExplicitRcm, ConvolutionMethod.Explicit];

    public static readonly ConvolutionMethod[] ComplexMethods = [ConvolutionMethod.Hybrid, ConvolutionMethod.Explicit];

    /// <summary>The methods that transform whole arrays of an element type.</summary>
    public static ConvolutionMethod[] Methods<T>() => typeof(T) == typeof(Complex) ? ComplexMethods : RealMethods;

    public static ConvolutionRequest Request<T>(Case problem) => new(Element.Of<T>(), problem.Signal, "signal", problem.Kernel, "kernel", problem.Options);

    /// <summary>The plan of a machine whose widest instruction set is this one.</summary>
    public static ConvolutionPlan<T> On<T>(Case problem, InstructionSet set, int threads = 1)
        where T : unmanaged
    {
        ConvolutionRequest request = Request<T>(problem);
        Constraints constraints = request.Constraints with { InstructionSets = [.. Processor.InstructionSets.SkipWhile(wider => wider != set)] };
        return new ConvolutionPlan<T>(request, Pipeline.Create(Planner.Plan(request.Problem, constraints).WithThreads(threads)));
    }

    public static ConvolutionPlan<T> By<T>(Case problem, Recipe recipe, int threads = 1)
        where T : unmanaged => On<T>(problem with { Options = problem.Options with { Recipe = recipe } }, Processor.InstructionSets[0], threads);
}
