using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Engine;
using Dealias.Layouts;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;

namespace Dealias.Transforms;

/// <summary>A complex row of any length, as a planned convolution with a prepared chirp. <see cref="PrimeLayout"/> has the formula.</summary>
internal sealed unsafe class ChirpRow<T> : Lines<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Runner _convolution;
    private readonly Solver<T> _solver;
    private readonly Pinned<T> _spectrum;
    private readonly Pinned<T> _chirp;
    private readonly Scales _scales;
    private readonly nint _length;
    private readonly nint _pitch;

    /// <param name="convolution">What <see cref="Plan"/> gave.</param>
    /// <param name="scales">The scales.</param>
    public ChirpRow(Runner convolution, Scales scales)
    {
        Layout layout = convolution.Pipeline.Blueprint.Layout;
        (_convolution, _solver, _scales, _length) = (convolution, ((Pipeline<T>)convolution.Pipeline).Solver, scales, convolution.Request.OutputLength);
        (_chirp, _spectrum, _pitch) = (new Pinned<T>(2 * _length), new Pinned<T>(layout.SpectrumScalars), (nint)Layout.Pitch(2 * _length));
        (SharedScalars, WorkerScalars) = ((2 * _pitch) + Layout.Pitch(layout.SharedScalars), Layout.Pitch(layout.WorkerScalars));
        TableScalars = (2 * _length) + layout.SpectrumScalars + layout.AllTableScalars;
        Spectrum = _spectrum.Start;

        using NativeBuffer memory = new(4L * _length * sizeof(T));
        T* middle = (T*)memory.Start + (2 * (_length - 1));
        for (nint j = 0; j < _length; j++)
        {
            Twiddles<T>.Write(_chirp.Start + (2 * j), j, j, 2 * _length);
            (middle[2 * j], middle[(2 * j) + 1]) = (middle[-2 * j], middle[1 - (2 * j)]) = (_chirp.Start[2 * j], -_chirp.Start[(2 * j) + 1]);
        }

        void** arrays = stackalloc void*[] { null, memory.Start, null };
        convolution.Closed().RunUnguarded(arrays, Direction.Convolution, default, Spectrum);
    }

    /// <summary>The convolution for a length: of the row with the chirp from 1 − n to n − 1, where they overlap wholly.</summary>
    public static Runner Plan(int length, Constraints constraints)
    {
        ConvolutionOptions options = new() { Window = [(length - 1)..((2 * length) - 1)] };
        Request request = PairRequest.Of(new Element(Domain.Complex, typeof(T) == typeof(float)), [length], [(2 * length) - 1], options);
        return new Runner(request, Pipeline.Create(Planner.Plan(request.Problem, constraints with { Method = ConvolutionMethod.Hybrid, MaxThreads = 1 })));
    }

    public override void Run(in Gang<T> gang, Worker<T> worker)
    {
        // The formula gives the inverse transform. The forward one is its conjugate on the conjugate row.
        (T sign, T scale) = (gang.IsInverse ? T.One : -T.One, T.CreateTruncating(gang.IsInverse ? _scales.Inverse : _scales.Forward));
        T** arrays = stackalloc T*[] { gang.Scratch, null, gang.Scratch + _pitch };
        Job<T> job = new() { Arrays = arrays, Maps = _convolution.MapsOf(Direction.Convolution), Scratch = arrays[2] + _pitch, Share = gang.IsShared ? 1 : 0 };
        Multiply(gang.Source, sign, arrays[0], T.One, T.One);
        _solver.Run(job, worker);
        Multiply(arrays[2], T.One, gang.Target, scale, sign * scale);
    }

    /// <summary>Multiplies a row by the chirp, with a factor for the imaginary parts before, and one for each part after.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(T* source, T before, T* target, T realAfter, T imaginaryAfter)
    {
        for (T* chirp = _chirp.Start, end = chirp + (2 * _length); chirp < end; chirp += 2, source += 2, target += 2)
        {
            (T real, T imaginary, T cosine, T sine) = (source[0], before * source[1], chirp[0], chirp[1]);
            target[0] = realAfter * ((real * cosine) - (imaginary * sine));
            target[1] = imaginaryAfter * ((real * sine) + (imaginary * cosine));
        }
    }
}
