using System.Diagnostics;
using Dealias.Arguments;
using Dealias.Engine;
using Dealias.Planning;

namespace Dealias.Tuning;

/// <summary>A plan that is being timed.</summary>
internal sealed class Contender<T>(ConvolutionRequest request, Blueprint blueprint, T[][] arrays) : IDisposable
    where T : unmanaged
{
    /// <summary>A turn is long enough for the clock, and short enough to fall between disturbances.</summary>
    private const double TurnSeconds = 4e-4;

    private readonly ConvolutionPlan<T> _plan = new(request, Pipeline.Create(blueprint));
    private int _calls;

    public Blueprint Blueprint => blueprint;

    /// <summary>The seconds of one call, after a call that compiles the codelets and fills the caches.</summary>
    public double Turn()
    {
        if (_calls == 0)
        {
            Time(1);
            _calls = (int)Math.Clamp(TurnSeconds / Time(1), 1, 10_000);
        }

        Time(1);
        return Time(_calls);
    }

    public void Dispose() => _plan.Dispose();

    private double Time(int calls)
    {
        long start = Stopwatch.GetTimestamp();
        for (int call = 0; call < calls; call++)
        {
            _plan.Convolve(arrays[0], arrays[1], arrays[2]);
        }

        return (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency / calls;
    }
}
