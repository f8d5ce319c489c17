using System.Numerics;
using System.Runtime.CompilerServices;

namespace Dealias.Tests.Checking;

/// <summary>A convolution by its definition. It shares no code with the library, and serves one thread.</summary>
internal sealed class DirectSum
{
    [ThreadStatic]
    private static DirectSum? _last;

    private readonly Dictionary<int, Complex> _known = [];
    private readonly Case _case;
    private readonly Complex[] _signal;
    private readonly Complex[] _kernel;
    private readonly int[] _starts;

    /// <summary>Each axis's entry in the options' lists, or −1 if it is a batch axis.</summary>
    private readonly int[] _places;

    /// <summary>For each axis, the offsets into the kernel and into the signal of each term of the output in hand.</summary>
    private readonly List<(int Kernel, int Signal)>[] _terms;

    private readonly ConvolutionBoundary _boundary;
    private readonly bool _isReal;

    public DirectSum(Case problem, Complex[] signal, Complex[] kernel, bool? isReal = null)
    {
        (_case, _signal) = (problem, signal);
        _kernel = problem.Correlates ? [.. kernel.Select(Complex.Conjugate)] : kernel;
        _isReal = isReal ?? signal.Concat(kernel).All(value => value.Imaginary == 0);
        _places = [.. problem.Signal.Select((_, axis) => problem.Options.Axes?.ToList().IndexOf(axis) ?? axis)];
        (int Start, int Length)[] windows = [.. Enumerable.Range(0, problem.Signal.Length).Select(Window)];
        _starts = [.. windows.Select(window => window.Start)];
        _terms = [.. windows.Select(_ => new List<(int, int)>())];
        _boundary = problem.Options.Mode == ConvolutionMode.Circular ? ConvolutionBoundary.Periodic : problem.Options.Boundary;
        Shape = [.. windows.Select(window => window.Length)];
    }

    public int[] Shape { get; }

    private (ConvolutionOptions, bool) Meaning => (
        new() { Mode = _case.Options.Mode, Window = _case.Options.Window, Boundary = _case.Options.Boundary, Axes = _case.Options.Axes }, _case.Correlates);

    /// <summary>Sweeps try many recipes on one problem, so this keeps the thread's last sum, which remembers its outputs.</summary>
    public static DirectSum Remembered(Case problem, Complex[] signal, Complex[] kernel)
    {
        DirectSum sum = new(problem, signal, kernel);
        return _last = _last is { } last && last.Meaning == sum.Meaning && last._case.Signal.SequenceEqual(problem.Signal)
            && last._case.Kernel.SequenceEqual(problem.Kernel) && last._signal.SequenceEqual(signal) && last._kernel.SequenceEqual(sum._kernel) ? last : sum;
    }

    /// <summary>The result at a row-major index, which is worked out only once.</summary>
    public Complex Recall(int index) => _known.TryGetValue(index, out Complex value) ? value : _known[index] = At(index);

    /// <summary>The result at a row-major index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Complex At(int index)
    {
        (int kernelStride, int signalStride, bool correlates) = (1, 1, _case.Correlates);
        for (int axis = Shape.Length - 1; axis >= 0; axis--)
        {
            (index, int n) = Math.DivRem(index, Shape[axis]);
            (List<(int, int)> terms, int taps, int length, int place) = (_terms[axis], _case.Kernel[axis], _case.Signal[axis], n + _starts[axis]);
            terms.Clear();
            (int first, int end) = _places[axis] < 0 ? (0, 0)
                : _boundary == ConvolutionBoundary.Zero ? (Math.Max(0, place - length + 1), Math.Min(taps, place + 1)) : (0, taps);
            for (int k = first; k < end; k++)
            {
                terms.Add(((correlates ? taps - 1 - k : k) * kernelStride, Extend(place - k, length) * signalStride));
            }

            if (_places[axis] < 0)
            {
                terms.Add((n % taps * kernelStride, n % length * signalStride));
            }

            (kernelStride, signalStride) = (kernelStride * taps, signalStride * length);
        }

        CompensatedSum real = default;
        CompensatedSum imaginary = default;
        Add(0, 0, 0, ref real, ref imaginary);
        return new Complex(real.Value, imaginary.Value);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int axis, int kernel, int signal, ref CompensatedSum real, ref CompensatedSum imaginary)
    {
        foreach ((int k, int j) in _terms[axis])
        {
            if (axis + 1 < _terms.Length)
            {
                Add(axis + 1, kernel + k, signal + j, ref real, ref imaginary);
                continue;
            }

            (Complex h, Complex x) = (_kernel[kernel + k], _signal[signal + j]);
            real.Add(h.Real, x.Real);
            if (!_isReal)
            {
                real.Add(-h.Imaginary, x.Imaginary);
                imaginary.Add(h.Real, x.Imaginary);
                imaginary.Add(h.Imaginary, x.Real);
            }
        }
    }

    private (int Start, int Length) Window(int axis)
    {
        (int n, int k) = (_case.Signal[axis], _case.Kernel[axis]);
        return _case.Options.Mode switch
        {
            _ when _places[axis] < 0 => (0, Math.Max(n, k)),
            ConvolutionMode.Full => (_case.Options.Window?[_places[axis]] ?? Range.All).GetOffsetAndLength(n + k - 1),
            ConvolutionMode.Same => ((k - 1) / 2, n),
            ConvolutionMode.Valid => (Math.Min(n, k) - 1, Math.Abs(n - k) + 1),
            ConvolutionMode.Circular when _case.Correlates => (k - 1, n),
            _ => (0, n),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Extend(int index, int length)
    {
        while (index < 0 || index >= length)
        {
            switch (_boundary)
            {
                case ConvolutionBoundary.Periodic:
                    index = ((index % length) + length) % length;
                    break;
                case ConvolutionBoundary.Symmetric:
                    index = index < 0 ? -1 - index : (2 * length) - 1 - index;
                    break;
                case ConvolutionBoundary.Mirror when length > 1:
                    index = index < 0 ? -index : (2 * length) - 2 - index;
                    break;
                default:
                    return index < 0 ? 0 : length - 1;
            }
        }

        return index;
    }
}
