using System.Diagnostics;
using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;

namespace Dealias.Mpi.Benchmarks;

/// <summary>The paper's benchmark in three dimensions. Only rank 0's figures count.</summary>
internal sealed class Cube : IDisposable
{
    private const int PeerTurns = 5;

    private static readonly ConvolutionOptions _options = new() { Mode = ConvolutionMode.Truncated, MaxThreads = 1 };

    private readonly MpiCommunicator _world;
    private readonly DistributedConvolutionPlan<double> _plan;
    private readonly int _length;
    private readonly double[] _signal;
    private readonly double[] _kernel;
    private readonly double[] _output;

    public Cube(MpiCommunicator world, int length)
    {
        (_world, _length) = (world, length);
        _plan = new(world, [length, length, length], [length, length, length], _options);
        (_signal, _kernel) =
            (Fill(0, _plan.SignalSlab.Start, _plan.SignalSlab.Shape[1]), Fill(1, _plan.KernelSlab.Start, _plan.KernelSlab.Shape[1]));
        _output = new double[_plan.OutputSlab.Length];
    }

    /// <summary>Rank 0 takes turns between a plan of its own and the distributed one, for which it calls on the others.</summary>
    public Figure[] AgainstOneProcess(double seconds)
    {
        Run();
        long sent = _plan.BytesSent;
        long own = _plan.WorkspaceBytes + (3L * _output.Length * sizeof(double));
        long most = Enumerable.Range(0, _world.Size).Max(rank => _world.Channel.Broadcast(own, rank));
        if (_world.Rank > 0)
        {
            while (_world.Channel.Broadcast(false, 0))
            {
                Run();
            }

            return [];
        }

        using ConvolutionPlan<double> serial = new(_plan.OutputShape, _plan.OutputShape, _options);
        (double[] signal, double[] kernel, double[] output) = (Fill(0, 0, _length), Fill(1, 0, _length), new double[serial.OutputLength]);
        double[] times = Turns.Medians(seconds, () => serial.Convolve(signal, kernel, output), () =>
        {
            _world.Channel.Broadcast(true, 0);
            Run();
        });
        _world.Channel.Broadcast(false, 0);
        RequireAgreement("One process", (i, j, k) => output[(((i * _length) + j) * _length) + k], _length);

        long whole = serial.WorkspaceBytes + (3L * output.Length * sizeof(double));
        double formula = 16.0 * (_plan.PaddedLengths[0] / 2) * 3 * _length * _length * (_world.Size - 1) / _world.Size / _world.Size;
        string detail = $"{times[1] / 1e3:0.0} ms against {times[0] / 1e3:0.0} ms, by {_plan.Recipe}";
        bool hasTargets = _world.Size == 2;
        return
        [
            new($"{_length}³, speed-up over one process", times[0] / times[1], detail)
            {
                AtLeast = hasTargets ? 1.4 : null,
            },
            new($"{_length}³, a rank's share of its memory", (double)most / whole, $"{most / 1e6:0} MB against {whole / 1e6:0} MB")
            {
                AtMost = hasTargets ? 0.65 : null,
            },
            new($"{_length}³, bytes sent over the formula's", sent / formula, $"{sent} bytes"),
        ];
    }

    public Figure AgainstFftw(double planningSeconds)
    {
        using FftwMpiPeer peer = new(_world, 2 * _length, planningSeconds);
        peer.Load(_length, Value);
        peer.Run();
        Run();
        RequireAgreement("FFTW", peer.Result, _world.Rank == 0 ? Math.Min(peer.Planes, _length) : 0);
        peer.Load(0, Value);
        (double Ours, double Theirs)[] times = [.. Enumerable.Range(0, PeerTurns).Select(_ => (Milliseconds(Run), Milliseconds(peer.Run)))];
        (double ours, double theirs) = (Turns.Median(times.Select(time => time.Ours)), Turns.Median(times.Select(time => time.Theirs)));
        string detail = $"{ours:0.0} ms against {theirs:0.0} ms, with {peer.Bytes / 1e6:0} MB of arrays a rank";
        return new($"{_length}³, speed-up over FFTW's MPI", theirs / ours, detail);
    }

    public void Dispose() => _plan.Dispose();

    /// <summary>An element of an input, which any rank can compute.</summary>
    private static double Value(int array, int i, int j, int k) =>
        ((((long)i * 7919) + ((long)j * j * 104729) + ((long)k * (i + 31) * 613) + (array * j * k)) % 1009 / 1009.0) - 0.5;

    private double[] Fill(int array, int start, int count) =>
        [.. Enumerable.Range(0, _length * count * _length).Select(n => Value(array, n / _length / count, start + (n / _length % count), n % _length))];

    private void Run() => _plan.Convolve(_signal, _kernel, _output);

    /// <summary>From one barrier to the next.</summary>
    private double Milliseconds(Action action)
    {
        _world.Channel.Minimum(0);
        long start = Stopwatch.GetTimestamp();
        action();
        _world.Channel.Minimum(0);
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    /// <summary>Compares the first planes of this rank's slab. A wrong result is not worth timing.</summary>
    private void RequireAgreement(string peer, Func<int, int, int, double> theirs, int planes)
    {
        (int count, double error, double norm) = (_plan.OutputSlab.Shape[1], 0, 0);
        for (int n = 0; n < planes * count * _length; n++)
        {
            double difference = _output[n] - theirs(n / _length / count, _plan.OutputSlab.Start + (n / _length % count), n % _length);
            (error, norm) = (error + (difference * difference), norm + (_output[n] * _output[n]));
        }

        if (!(error <= 1e-24 * norm))
        {
            throw new InvalidOperationException($"{peer} differs from the distributed plan by a relative {Math.Sqrt(error / norm):G2}.");
        }
    }
}
