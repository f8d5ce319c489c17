using System.Reflection;
using System.Text.RegularExpressions;
using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;
using Dealias.Codelets;
using Dealias.Costs;
using Dealias.Requests;

namespace Dealias.Benchmarks.Fitting;

/// <summary>The command that times a spread of layouts, fits one instruction set's coefficients to them, and says how good the model is.</summary>
/// <param name="Set">The instruction set.</param>
/// <param name="Log">The file of timings. New ones are added to it, and all of them are fitted.</param>
internal sealed record FitCosts(InstructionSet Set, string Log)
{
    private static readonly InstructionSet[] _columns =
        [InstructionSet.Avx512, InstructionSet.Avx2, InstructionSet.Sse, InstructionSet.Scalar, InstructionSet.Neon];

    public void Time(int seed, int count)
    {
        // The first few are timed for nothing, while the runtime optimises the engine's loops.
        Random random = new(seed);
        Array.ForEach([.. Spread.Problems(~seed, Math.Min(count, 6), Set)], problem => Timings.Take(problem, random));
        foreach (string problem in Spread.Problems(seed, count, Set))
        {
            File.AppendAllLines(Log, Timings.Take(problem, random));
        }
    }

    /// <summary>Reports on every fourth problem, which the fit has not seen, and returns the fit to them all.</summary>
    public Machine Fit()
    {
        // The times were taken with this processor's caches, whichever of its instruction sets they are for.
        Machine present = Machine.For(Set) with { Caches = Machine.For(Processor.InstructionSets[0]).Caches };
        Timings[] all = Timings.Read(File.ReadLines(Log), Set);
        Timings[] unseen = [.. all.Where((_, index) => index / 12 % 4 == 3)];
        Console.WriteLine($"{all.Sum(problem => problem.Times.Length)} layouts of {all.Length} problems on {Set}, of which {unseen.Length} are held out.\n");
        Console.WriteLine("| Coefficients | Error within a problem | Error overall | Choice over the best: median | Mean | Worst |\n|---|--:|--:|--:|--:|---|");
        Report("Present, on those held out", present, unseen);
        Report("Fitted to the others, on those held out", new CostFit(present, [.. all.Except(unseen)]).Run(), unseen);
        Machine fitted = new CostFit(present, all).Run();
        Report("Present, on all", present, all);
        Report("Fitted to all, on all", fitted, all);
        return fitted;
    }

    /// <summary>Writes a machine's coefficients into its column of the runtime's source.</summary>
    public void Write(Machine machine)
    {
        string path = Programs.InCheckout("src/Dealias.Runtime/Costs/Machine.Coefficients.cs");
        string source = File.ReadAllText(path);
        foreach (PropertyInfo coefficient in CostFit.Coefficients)
        {
            double value = double.Parse($"{coefficient.GetValue(machine):G3}", null);
            source = Regex.Replace(source,
                $@"(?<= {coefficient.Name} {{ get; init; }} = Fitted\(Set(, [^,]+){{{Array.IndexOf(_columns, Set)}}}, )[^,]+(?=,|\);)", $"{value:0.########}");
        }

        File.WriteAllText(path, source);
    }

    private static void Report(string name, Machine machine, Timings[] problems)
    {
        if (problems.Length > 0)
        {
            CostModel model = new(machine);
            double[][] errors = Array.ConvertAll(problems, problem => problem.Errors(model));
            (double[] regrets, double mean) = (Array.ConvertAll(problems, problem => problem.Regret(model)), errors.Average(own => own.Average()));
            double within = Math.Sqrt(errors.SelectMany(own => own.Select(error => Math.Pow(error - own.Average(), 2))).Average());
            double overall = Math.Sqrt(errors.SelectMany(own => own).Average(error => Math.Pow(error - mean, 2)));
            Console.WriteLine($"| {name} | {within:P1} | {overall:P1} | {Turns.Median(regrets):0.000} | {regrets.Average():0.000} | "
                + $"{regrets.Max():0.00}, for {problems[Array.IndexOf(regrets, regrets.Max())].Problem} |");
        }
    }
}
