using System.Globalization;
using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;
using Dealias.Codelets;
using Dealias.Costs;
using Dealias.Engine;
using Dealias.Layouts;
using Dealias.Requests;
using Dealias.Tests.Releases;

namespace Dealias.Benchmarks.Fitting;

/// <summary>The layouts of one problem, and their microseconds, which were taken in turns.</summary>
internal sealed record Timings(string Problem, Layout[] Layouts, double[] Times)
{
    private const double TurnSeconds = 3e-4;
    private const int Rounds = 7;

    /// <summary>Times a problem's recipes, and returns a line for each: the problem, the recipe and the time.</summary>
    public static unsafe string[] Take(string text, Random random)
    {
        RecordedProblem problem = new(text);
        Request request = problem.Request(problem.Options);
        Runner[] runners = [.. Spread.Recipes(problem, random).Select(blueprint => new Runner(request, Pipeline.Create(blueprint)))];

        // Pairs of random floats are harmless doubles too.
        int floats = request.Kind.Element.Scalars * (request.Kind.Element.IsSingle ? 1 : 2);
        fixed (float* signal = Noise(request.SignalLength), kernel = Noise(request.KernelLength), output = new float[request.OutputLength * floats])
        {
            void** arrays = stackalloc void*[] { signal, kernel, output };
            double[] times = Turns.Ratios(Rounds, TurnSeconds, [.. runners.Select(runner => (Action)(() => runner.Run(arrays, default, default)))]);
            Array.ForEach(runners, runner => runner.Dispose());
            return [.. runners.Zip(times, (runner, time) => $"{text} | {runner.Pipeline.Blueprint.Recipe} | {time:G4}")];
        }

        float[] Noise(int length) => [.. Workload.Noise<float>(length * floats, length).Select(value => value + float.CopySign(0.5f, value))];
    }

    /// <summary>Lays out the recipes of such lines for one instruction set.</summary>
    public static Timings[] Read(IEnumerable<string> lines, InstructionSet set) =>
    [
        .. from line in lines
           let cells = line.Split(" | ")
           group cells by cells[0] into rows
           let problem = new RecordedProblem(rows.Key)
           where problem.Set == set && rows.Count() > 1
           select new Timings(
               rows.Key,
               [.. rows.Select(cells => problem.Plan(problem.Options with { Recipe = Recipe.Parse(cells[1]) }).Layout)],
               [.. rows.Select(cells => double.Parse(cells[2], CultureInfo.InvariantCulture))]),
    ];

    /// <summary>For each layout, the logarithm of its cost over its time.</summary>
    public double[] Errors(CostModel model) => [.. Layouts.Select((layout, index) => Math.Log(model.Of(layout) / Times[index]))];

    /// <summary>The time of the layout that a model would choose, over the best.</summary>
    public double Regret(CostModel model) => Times[Array.IndexOf(Layouts, Layouts.MinBy(model.Of))] / Times.Min();
}
