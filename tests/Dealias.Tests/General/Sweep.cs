using Dealias.Codelets;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.General;

/// <summary>One trial of a seeded sweep over the plans of several arrays.</summary>
internal sealed class Sweep(InstructionSet set, int seed)
{
    public Random Random { get; } = new(seed);

    public static IEnumerable<Sweep> OnEverySet(int trials) =>
        from set in Processor.InstructionSets from trial in Enumerable.Range(0, trials) select new Sweep(set, (1000 * (int)set) + trial);

    public static Operand<T>[] Operands<T>(T[][] arrays)
        where T : unmanaged => [.. arrays.Select(array => (Operand<T>)array)];

    public TItem Pick<TItem>(params TItem[] items) => items[Random.Next(items.Length)];

    public int[] Shape(int rank, int longest) =>
        [.. Enumerable.Range(0, rank).Select(_ => Random.Next(1, Random.Next(7) == 0 ? 4 : longest + 1))];

    /// <summary>Options that leave the lengths to the planner, force small FFTs and so several groups, or fix any M from L up.</summary>
    public ConvolutionOptions Lengths(ConvolutionOptions options, int[] shape, bool mayAlias) => Random.Next(3) switch
    {
        0 when options.Method is not (ConvolutionMethod.Explicit or ConvolutionMethod.ExplicitRcm) =>
            options with { FftLengths = [.. shape.Select((_, axis) => axis < shape.Length - 1 ? Pick(2, 4, 6) : Pick(2, 6, 8, 32, 64))] },
        1 when mayAlias => options with { PaddedLengths = [.. shape.Select(length => Padded(length, options.Method))] },
        _ => options,
    };

    /// <summary>The pipeline of a machine whose widest instruction set is the trial's.</summary>
    public Pipeline Plan(Request request, int threads)
    {
        Constraints constraints =
            request.Constraints with { InstructionSets = [.. Processor.InstructionSets.SkipWhile(wider => wider != set)] };
        return Pipeline.Create(Planner.Plan(request.Problem, constraints).WithThreads(threads));
    }

    /// <summary>
    /// Runs a plan on one thread, with NaN in its scratch and around its arrays. Then it runs on several threads, with its outputs in place
    /// of its inputs where they fit, and must give the same bits.
    /// </summary>
    public (T[][] Inputs, T[][] Outputs, TPlan Plan) Run<T, TPlan>(
        Request request, Func<Pipeline, TPlan> create, Action<TPlan, Operand<T>[], Operand<T>[]> convolve)
        where T : unmanaged
        where TPlan : MultiArrayPlan<T>
    {
        using TPlan plan = create(Plan(request, 1));
        T[][] inputs = [.. request.InputLengths.Select(length => Values.Random<T>(length, Random))];
        Fenced<T>[] sources = [.. inputs.Select(input => new Fenced<T>(input, Random.Next(16)))];
        Fenced<T>[] targets =
            [.. Enumerable.Range(0, request.Problem.OutputCount).Select(_ => new Fenced<T>(plan.OutputLength, Random.Next(16)))];
        Checker.Poison(plan.Pipeline);
        convolve(plan, [.. sources.Select(source => (Operand<T>)source.Memory)], [.. targets.Select(target => (Operand<T>)target.Memory)]);
        Assert.False(Checker.WasSpoiled(plan.Pipeline), $"Ordinary data took the slow path: {Name(plan)}");
        Assert.True(sources.Concat(targets).All(array => array.IsIntact), $"A gap was written: {Name(plan)}");
        Assert.True(inputs.Zip(sources, (input, source) => Values.SameBits<T>(input, source.Span)).All(same => same),
            $"An input changed: {Name(plan)}");

        using TPlan threaded = create(Plan(request, Random.Next(2, 5)));
        T[][] copies = [.. inputs.Select(input => input.ToArray())];
        T[][] outputs = [.. targets.Select((_, output) => copies.ElementAtOrDefault(copies.Length - 1 - output) is { } copy
            && copy.Length == plan.OutputLength && Random.Next(2) == 0 ? copy : new T[plan.OutputLength])];
        Checker.Poison(threaded.Pipeline);
        convolve(threaded, Operands(copies), Operands(outputs));
        Assert.True(outputs.Zip(targets, (output, target) => Values.SameBits<T>(output, target.Span)).All(same => same),
            $"The bits differ: {Name(plan)}");
        return (inputs, outputs, plan);
    }

    public string Name<T>(MultiArrayPlan<T> plan)
        where T : unmanaged => $"seed {seed}, {plan.Request.Problem} by '{plan.Recipe}'";

    private int Padded(int length, ConvolutionMethod method)
    {
        int padded = length + Random.Next(length + 2);
        return method == ConvolutionMethod.Explicit ? (int)Integers.NextSmooth(padded) : (int)Integers.RoundUp(padded, Pick(1, 1, 8, 64));
    }
}
