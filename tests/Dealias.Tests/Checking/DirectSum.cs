using System.Numerics;

namespace Dealias.Tests.Checking;

/// <summary>A convolution by its definition. It shares no code with the library.</summary>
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

    private readonly bool _isReal;

    public DirectSum(Case problem, Complex[] signal, Complex[] kernel, bool? isReal = null)
    {
        (_case, _signal) = (problem, signal);
        _kernel = problem.Correlates ? [.. kernel.Select(Complex.Conjugate)] : kernel;
        _isReal = isReal ?? signal.Concat(kernel).All(value => value.Imaginary == 0);
        _places = [.. problem.Signal.Select((_, axis) => problem.Options.Axes?.ToList().IndexOf(axis) ?? axis)];
        (int Start, int Length)[] windows = [.. Enumerable.Range(0, problem.Signal.Length).Select(Window)];
        _starts = [.. windows.Select(window => window.Start)];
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
    public Complex At(int index)
    {
        // For each axis, the offsets into the kernel and into the signal of each term.
        var terms = new List<(int Kernel, int Signal)>[Shape.Length];
        (int kernelStride, int signalStride) = (1, 1);
        for (int axis = Shape.Length - 1; axis >= 0; axis--)
        {
            (index, int n) = Math.DivRem(index, Shape[axis]);
            terms[axis] = new(Math.Min(_case.Kernel[axis], 1024));
            if (_places[axis] < 0)
            {
                terms[axis].Add((n % _case.Kernel[axis] * kernelStride, n % _case.Signal[axis] * signalStride));
            }

            for (int k = 0; k < _case.Kernel[axis] && _places[axis] >= 0; k++)
            {
                if (Extend(n + _starts[axis] - k, _case.Signal[axis]) is { } j)
                {
                    terms[axis].Add(((_case.Correlates ? _case.Kernel[axis] - 1 - k : k) * kernelStride, j * signalStride));
                }
            }

            (kernelStride, signalStride) = (kernelStride * _case.Kernel[axis], signalStride * _case.Signal[axis]);
        }

        CompensatedSum real = default;
        CompensatedSum imaginary = default;
        Add(terms, 0, 0, 0, ref real, ref imaginary);
        return new Complex(real.Value, imaginary.Value);
    }

    private void Add(
        List<(int Kernel, int Signal)>[] terms, int axis, int kernel, int signal, ref CompensatedSum real, ref CompensatedSum imaginary)
    {
        foreach ((int k, int j) in terms[axis])
        {
            if (axis + 1 < terms.Length)
            {
                Add(terms, axis + 1, kernel + k, signal + j, ref real, ref imaginary);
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

    private int? Extend(int index, int length)
    {
        ConvolutionBoundary boundary = _case.Options.Mode == ConvolutionMode.Circular
            ? ConvolutionBoundary.Periodic
            : _case.Options.Boundary;
        while (index < 0 || index >= length)
        {
            switch (boundary)
            {
                case ConvolutionBoundary.Zero:
                    return null;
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
