using Dealias.Codelets;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;

namespace Dealias.Tests.Checking;

/// <summary>
/// Makes plans with choices that the planner would not make here: another machine's instruction set, or threads for a small problem.
/// </summary>
internal static class Plans
{
    public static readonly ConvolutionMethod[] RealMethods =
        [ConvolutionMethod.RightAngle, ConvolutionMethod.HybridRcm, ConvolutionMethod.HybridCs,
            ConvolutionMethod.ExplicitRcm, ConvolutionMethod.Explicit];

    public static readonly ConvolutionMethod[] ComplexMethods = [ConvolutionMethod.Hybrid, ConvolutionMethod.Explicit];

    /// <summary>The methods that transform whole arrays of an element type.</summary>
    public static ConvolutionMethod[] Methods<T>() => Values.IsComplex<T>() ? ComplexMethods : RealMethods;

    /// <summary>A case by every method that can serve it. Overlap-save comes twice: as planned, and in blocks of a few outputs.</summary>
    public static IEnumerable<(Case Forced, ConvolutionPlan<T> Plan)> ByEveryMethod<T>(Case problem, InstructionSet? widest = null)
        where T : unmanaged
    {
        InstructionSet set = widest ?? Processor.InstructionSets[0];
        ConvolutionMethod[] methods = [.. Methods<T>(), ConvolutionMethod.Direct, ConvolutionMethod.OverlapSave];
        foreach (ConvolutionMethod method in methods)
        {
            Case forced = problem with { Options = problem.Options with { Method = method } };
            using ConvolutionPlan<T> plan = On<T>(forced, set, threads: 1 + ((problem.Seed + (int)method) % 3));
            Assert.Equal(method, plan.Recipe.Method);
            yield return (forced, plan);
        }

        using ConvolutionPlan<T> blocks = By<T>(problem, InRandomBlocks<T>(problem, set), threads: 1 + (problem.Seed % 3));
        yield return (problem, blocks);
    }

    /// <summary>Overlap-save that cuts each axis into one to five blocks, of any size and by any method.</summary>
    public static Recipe InRandomBlocks<T>(Case problem, InstructionSet set)
    {
        Random random = new(problem.Seed);
        Request request = Request<T>(problem);
        Problem whole = ShortKernels.Oriented(RecipeRules.Forms(request.Problem, request.PlanConstraints)[0]);
        long[] blocks = [.. whole.Output.Select(output => random.NextInt64((output.Length + 4) / 5, output.Length + 1))];
        Constraints constraints = new([set]) { Method = random.GetItems(Methods<T>(), 1)[0] };
        return Planner.Estimate(ShortKernels.Section(whole, set, blocks), constraints).Recipe.InSections(blocks);
    }

    public static Request Request<T>(Case problem) =>
        PairRequest.Of(Element.Of<T>(), problem.Signal, "signal", problem.Kernel, "kernel", problem.Options);

    /// <summary>
    /// The error goes with the norm of the signal that is convolved. A boundary repeats the signal, and makes that so much larger.
    /// </summary>
    public static double Extension(Case problem, Request request)
    {
        int[] convolved = [.. problem.Options.Axes?.Select(axis => problem.Signal[axis]) ?? problem.Signal];
        return Math.Sqrt(Math.Max(1, ShortKernels.Volume(request.Problem.Inputs[0]) / Values.Count(convolved)));
    }

    /// <summary>The plan of a machine whose widest instruction set is this one.</summary>
    public static ConvolutionPlan<T> On<T>(Case problem, InstructionSet set, int threads = 1)
        where T : unmanaged
    {
        Request request = Request<T>(problem);
        Constraints constraints =
            request.PlanConstraints with { InstructionSets = [.. Processor.InstructionSets.SkipWhile(wider => wider != set)] };
        return new ConvolutionPlan<T>(new Runner(request, Pipeline.Create(Planner.Plan(request.Problem, constraints).WithThreads(threads))));
    }

    public static ConvolutionPlan<T> By<T>(Case problem, Recipe recipe, int threads = 1)
        where T : unmanaged =>
            On<T>(problem with { Options = problem.Options with { Recipe = recipe } }, Processor.InstructionSets[0], threads);
}
