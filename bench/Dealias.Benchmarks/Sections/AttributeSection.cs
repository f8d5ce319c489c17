using System.Reflection;
using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;

namespace Dealias.Benchmarks.Sections;

internal sealed partial class AttributeSection : Section
{
    /// <summary>Two plans that run the same instructions differ by up to this from run to run, as their memory falls differently.</summary>
    private const double Noise = 0.97;

    public override string Name => "attribute";

    public override string Description => "Speed-up of a plan that the attribute compiled over the same plan made at run time.";

    public override IEnumerable<Figure> Measure(double seconds)
    {
        yield return Compare<Full64>(work => () => Full64.Convolve(work.Signal, work.Kernel, work.Output), seconds, 1.15);
        yield return Compare<Truncated64>(work => () => Truncated64.Convolve(work.Signal, work.Kernel, work.Output), seconds, 1.15);
        yield return Compare<Full1024>(work => () => Full1024.Convolve(work.Signal, work.Kernel, work.Output), seconds, Noise);
        yield return Compare<Line>(work => () => Line.Convolve(work.Signal, work.Kernel, work.Output), seconds, Noise);
        yield return Compare<Square>(work => () => Square.Convolve(work.Signal, work.Kernel, work.Output), seconds, Noise);
        yield return Compare<Cube>(work => () => Cube.Convolve(work.Signal, work.Kernel, work.Output), seconds, Noise);
    }

    private static Figure Compare<TPlan>(Func<Workload<double>, Action> bind, double seconds, double target)
    {
        ConvolutionPlanAttribute asked = typeof(TPlan).GetCustomAttribute<ConvolutionPlanAttribute>()!;
        int[] shape = [.. Enumerable.Repeat(asked.L, asked.Dim)];
        using Workload<double> runtime = new(shape, shape, new ConvolutionOptions { Mode = asked.Mode });
        Action compiled = bind(runtime);
        compiled();
        double[] result = [.. runtime.Output];
        runtime.Run();
        Workload.RequireAgreement(typeof(TPlan).Name, runtime.Output, result);

        double[] times = Turns.Medians(seconds, compiled, runtime.Run);
        string detail = $"{Figure.Time(times[0])} against {Figure.Time(times[1])}";
        return new Figure($"{Workload.Name(shape)}, {asked.Mode}", times[1] / times[0], detail) { AtLeast = target };
    }

    [ConvolutionPlan(L = 64)]
    private partial struct Full64;

    [ConvolutionPlan(L = 64, Mode = ConvolutionMode.Truncated)]
    private partial struct Truncated64;

    [ConvolutionPlan(L = 1024)]
    private partial struct Full1024;

    [ConvolutionPlan(L = 65536)]
    private partial struct Line;

    [ConvolutionPlan(L = 1024, Dim = 2)]
    private partial struct Square;

    [ConvolutionPlan(L = 32, Dim = 3)]
    private partial struct Cube;
}
