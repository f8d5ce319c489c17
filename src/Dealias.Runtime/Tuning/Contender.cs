using System.Diagnostics;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;

namespace Dealias.Tuning;

/// <summary>A plan that is being timed.</summary>
internal sealed unsafe class Contender<T>(Request request, Blueprint blueprint, T[][] arrays) : IDisposable
    where T : unmanaged
{
    /// <summary>A turn is long enough for the clock, and short enough to fall between disturbances.</summary>
    private const double TurnSeconds = 4e-4;

    private readonly Runner _runner = new(request, Pipeline.Create(blueprint));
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

    public void Dispose() => _runner.Dispose();

    private double Time(int calls)
    {
        fixed (T* signal = arrays[0], kernel = arrays[1], output = arrays[2])
        {
            void** pinned = stackalloc void*[] { signal, kernel, output };
            long start = Stopwatch.GetTimestamp();
            for (int call = 0; call < calls; call++)
            {
                _runner.Run(pinned, Direction.Convolution, default);
            }

            return (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency / calls;
        }
    }
}
