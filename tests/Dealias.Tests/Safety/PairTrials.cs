using System.Numerics;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Safety;

/// <summary>Trials of <see cref="ConvolutionPlan{T}"/> and <see cref="PreparedKernel{T}"/> between guard pages.</summary>
internal static unsafe class PairTrials
{
    /// <summary>The longest axis of each rank. Most cases are small, since ends are where bounds are missed.</summary>
    public static int Longest(int rank, Random random) =>
        (random.Next(256) switch { 0 => [3000, 40, 11], < 32 => [200, 14, 6], _ => (int[])[40, 7, 4] })[rank - 1];

    public static Case Draw(Random random, bool mayBatch = true)
    {
        int rank = random.Pick(1, 1, 1, 2, 2, 3);
        return (mayBatch && random.OneIn(8) ? Cases.Batched(rank, 24 / (rank * rank)) : Cases.WithEveryOption(rank, Longest(rank, random)))
            .Draw(1, (ulong)random.NextInt64()).Single();
    }

    /// <summary>Checks a random plan against the direct sum.</summary>
    public static void Sums<T>(Random random)
        where T : unmanaged
    {
        Case problem = Draw(random);
        Func<ConvolutionPlan<T>> create = Plan<T>(problem, random);
        GuardedAllocator.Run(random, memory =>
        {
            using ConvolutionPlan<T> plan = create();
            Check(problem, plan, memory, random);
        });
    }

    /// <summary>
    /// Checks a plan on guarded or movable arrays: prepared or not, in place or not, and with a collection between its steps or not.
    /// </summary>
    public static void Check<T>(Case problem, ConvolutionPlan<T> plan, GuardedAllocator memory, Random random)
        where T : unmanaged => Checker.Check<T>(
            problem,
            $"{plan.Recipe}",
            plan.OutputShape.ToArray(),
            (signal, kernel, output) => RunPlaced(problem, plan, signal, kernel, output, memory, random),
            Plans.Extension(problem, plan.Request));

    /// <summary>Takes the slow path for NaNs and infinities, which has buffers and a plan of its own.</summary>
    public static void NonFinite<T>(Random random)
        where T : unmanaged
    {
        Case problem = Draw(random);
        Func<ConvolutionPlan<T>> create = Plan<T>(problem, random);
        T[][] inputs = [Values.Random<T>(Values.Count(problem.Signal), random), Values.Random<T>(Values.Count(problem.Kernel), random)];
        Spoil(random.Pick(inputs), random);
        bool isPrepared = random.OneIn(3);
        Twins.Compare<T>(random, place =>
        {
            using ConvolutionPlan<T> plan = create();
            Memory<T> output = place(new T[plan.OutputLength]);
            Run(problem, plan, place(inputs[0]).Span, place(inputs[1]).Span, output.Span, isPrepared);
            return output.ToArray();
        });
    }

    public static void Spoil<T>(T[] values, Random random) =>
        values[random.Next(values.Length)] = Values.From<T>(new Complex(random.Pick(double.NaN, double.PositiveInfinity), 0));

    private static void RunPlaced<T>(
        Case problem, ConvolutionPlan<T> plan, ReadOnlySpan<T> signal, ReadOnlySpan<T> kernel, Span<T> output,
        GuardedAllocator memory, Random random)
        where T : unmanaged
    {
        if (random.OneIn(16))
        {
            int reports = 0;
            Watcher collector = new(_ =>
            {
                if (reports++ == 0)
                {
                    Trials.Compact();
                }
            });
            plan.Run(signal, kernel, output, problem.Correlates ? Direction.Correlation : Direction.Convolution, new CallControl(default, collector));
            return;
        }

        Span<T> f = memory.Copy(signal).Span;
        Span<T> g = memory.Copy(kernel).Span;
        Span<T> h = output.Length == f.Length && random.OneIn(3) ? f
            : output.Length == g.Length && random.OneIn(3) ? g
            : memory.Copy<T>(output).Span;
        Run(problem, plan, f, g, h, isPrepared: random.OneIn(3));
        Assert.True((h == f || Values.SameBits(signal, f)) && (h == g || Values.SameBits(kernel, g)), $"An input changed: {problem}");
        h.CopyTo(output);
    }

    private static void Run<T>(Case problem, ConvolutionPlan<T> plan, Span<T> signal, Span<T> kernel, Span<T> output, bool isPrepared)
        where T : unmanaged
    {
        if (isPrepared)
        {
            Checker.RunPrepared(problem, plan, signal, kernel, output);
        }
        else
        {
            Checker.Run(problem, plan, signal, kernel, output);
        }
    }

    /// <summary>A way to make a plan, by a random recipe or by the planner's for a random method and instruction set.</summary>
    private static Func<ConvolutionPlan<T>> Plan<T>(Case problem, Random random)
        where T : unmanaged
    {
        int threads = random.OneIn(8) ? random.Next(2, 5) : 1;
        Request request = Plans.Request<T>(problem);
        if (!random.OneIn(3) && RandomRecipes.For<T>(problem, random) is var recipe
            && RecipeRules.TryLayOut(request.Problem, recipe, request.PlanConstraints) is { } blueprint)
        {
            return () => new ConvolutionPlan<T>(new Runner(request, Pipeline.Create(blueprint.WithThreads(threads))));
        }

        ConvolutionMethod method =
            random.Pick([.. Plans.Methods<T>(), ConvolutionMethod.Auto, ConvolutionMethod.Direct, ConvolutionMethod.OverlapSave]);
        Codelets.InstructionSet set = random.Pick(Processor.InstructionSets);
        return () => Plans.On<T>(problem with { Options = problem.Options with { Method = method } }, set, threads);
    }
}
