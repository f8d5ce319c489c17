using System.Numerics;
using Dealias.Arguments;
using Dealias.Engine;

namespace Dealias;

/// <summary>
/// The slow path for a NaN or an infinity, which a transform would spread to every output. It convolves with zeros in their place, and
/// then marks the outputs whose sums they enter.
/// </summary>
/// <remarks>
/// Those sums are found by convolving small integers in double precision, which is exact once rounded. One convolution counts the terms of
/// each sum that have a non-finite factor. Another adds +1 for each term that is +∞, and −1 for each that is −∞. The sum is an infinity if
/// the two agree in size, and otherwise NaN. Both parts of a complex product are sums of real terms, so the same holds for each.
/// </remarks>
/// <typeparam name="T">The plan's element type.</typeparam>
/// <typeparam name="TScalar">The type of its scalars.</typeparam>
/// <typeparam name="TCount">The element type for counting: <see cref="double"/>, or <see cref="Complex"/> for complex data.</typeparam>
internal sealed unsafe class NonFiniteRepair<T, TScalar, TCount>(ConvolutionPlan<T> plan) : NonFiniteRepair<T>
    where T : unmanaged
    where TScalar : unmanaged, IFloatingPointIeee754<TScalar>
    where TCount : unmanaged
{
    private readonly long[] _inputScalars = [(long)plan.Request.SignalLength * Parts, (long)plan.Request.KernelLength * Parts];
    private readonly long _outputScalars = (long)plan.OutputLength * Parts;
    private ConvolutionPlan<TCount>? _counter;

    private static int Parts => sizeof(T) / sizeof(TScalar);

    public override void Run(T* signal, T* kernel, T* output, bool correlates, CancellationToken cancellation)
    {
        // The inputs are read to the end, so an output that is one of them is written last.
        TScalar** inputs = stackalloc TScalar*[] { (TScalar*)signal, (TScalar*)kernel };
        using NativeBuffer? detour = output == signal || output == kernel ? new(_outputScalars * sizeof(TScalar)) : null;
        TScalar* result = (TScalar*)(detour is null ? output : detour.Start);
        bool[] isFinite = [IsFinite(signal, plan.Request.SignalLength), IsFinite(kernel, plan.Request.KernelLength)];
        CallControl control = new(cancellation, null);
        using (NativeBuffer? first = isFinite[0] ? null : FiniteCopy(inputs, 0), second = isFinite[1] ? null : FiniteCopy(inputs, 1))
        {
            plan.RunUnguarded(first is null ? signal : first.Start, second is null ? kernel : second.Start, result, correlates, control);
        }

        for (int input = 0; input < 2; input++)
        {
            if (!isFinite[input])
            {
                Mark(inputs, input, result, correlates, control);
            }
        }

        if (detour is not null)
        {
            Scalars.Copy(result, (TScalar*)output, _outputScalars);
        }
    }

    private static double Sign(TScalar value) => value > TScalar.Zero ? 1 : value < TScalar.Zero ? -1 : 0;

    private NativeBuffer FiniteCopy(TScalar** inputs, int input)
    {
        NativeBuffer copy = new(_inputScalars[input] * sizeof(TScalar));
        var values = (TScalar*)copy.Start;
        long count = _inputScalars[input];
        Scalars.Copy(inputs[input], values, count);
        for (long index = 0; (index += Samples<TScalar>.FirstNonFinite(values + index, count - index)) < count; index++)
        {
            values[index] = TScalar.Zero;
        }

        return copy;
    }

    /// <summary>Adds to each output the sum of its terms in which one input's factor is not finite.</summary>
    private void Mark(TScalar** inputs, int input, TScalar* result, bool correlates, in CallControl control)
    {
        using NativeBuffer own = new(_inputScalars[input] * sizeof(double)), other = new(_inputScalars[1 - input] * sizeof(double));
        using NativeBuffer counts = new(_outputScalars * sizeof(double));
        bool hasInfinity = Indicate(inputs, input, (double*)own.Start, (double*)other.Start);
        (NativeBuffer signal, NativeBuffer kernel) = input == 0 ? (own, other) : (other, own);
        ConvolutionPlan<TCount> counter = Counter();
        counter.RunUnguarded(signal.Start, kernel.Start, counts.Start, correlates, control);
        using NativeBuffer? signs = hasInfinity ? new(counts.Bytes) : null;
        if (signs is not null)
        {
            IndicateSigns(inputs, input, (double*)own.Start, (double*)other.Start);
            counter.RunUnguarded(signal.Start, kernel.Start, signs.Start, correlates, control);
        }

        AddMarks(result, (double*)counts.Start, signs is null ? null : (double*)signs.Start);
    }

    /// <summary>
    /// Writes 1 for each non-finite scalar of an input, and for each element of the other. It returns whether there is an infinity.
    /// </summary>
    private bool Indicate(TScalar** inputs, int input, double* own, double* other)
    {
        bool hasInfinity = false;
        for (long index = 0, count = _inputScalars[input]; index < count; index++)
        {
            own[index] = TScalar.IsFinite(inputs[input][index]) ? 0 : 1;
            hasInfinity |= TScalar.IsInfinity(inputs[input][index]);
        }

        for (long index = 0, count = _inputScalars[1 - input]; index < count; index++)
        {
            other[index] = index % Parts == 0 ? 1 : 0;
        }

        return hasInfinity;
    }

    /// <summary>Writes the signs of an input's infinities, and of all the other's scalars.</summary>
    private void IndicateSigns(TScalar** inputs, int input, double* own, double* other)
    {
        for (long index = 0, count = _inputScalars[input]; index < count; index++)
        {
            own[index] = TScalar.IsInfinity(inputs[input][index]) ? Sign(inputs[input][index]) : 0;
        }

        for (long index = 0, count = _inputScalars[1 - input]; index < count; index++)
        {
            other[index] = Sign(inputs[1 - input][index]);
        }
    }

    private void AddMarks(TScalar* result, double* counts, double* signs)
    {
        for (long first = 0; first < _outputScalars; first += Parts)
        {
            // A non-finite part of a complex factor enters both parts of the product. A correlation may have negated its count.
            double count = Math.Abs(counts[first]) + (Parts == 2 ? Math.Abs(counts[first + 1]) : 0);
            for (long index = first; count > 0.5 && index < first + Parts; index++)
            {
                double sign = signs == null ? 0 : signs[index];
                result[index] += Math.Abs(sign) < count - 0.5 ? TScalar.NaN
                    : sign > 0 ? TScalar.PositiveInfinity
                    : TScalar.NegativeInfinity;
            }
        }
    }

    private ConvolutionPlan<TCount> Counter() =>
        LazyInitializer.EnsureInitialized(ref _counter, () => (ConvolutionPlan<TCount>)plan.MakeCounter(plan));
}

/// <inheritdoc cref="NonFiniteRepair{T, TScalar, TCount}"/>
internal abstract unsafe class NonFiniteRepair<T>
    where T : unmanaged
{
    public static NonFiniteRepair<T> For(ConvolutionPlan<T> plan) =>
        typeof(T) == typeof(float) ? new NonFiniteRepair<T, float, double>(plan)
        : typeof(T) == typeof(double) ? new NonFiniteRepair<T, double, double>(plan)
        : new NonFiniteRepair<T, double, Complex>(plan);

    /// <summary>Plans the convolution that counts.</summary>
    public static object PlanCounter(ConvolutionPlan<T> plan) =>
        typeof(T) == typeof(Complex) ? Closed<Complex>(plan.Request) : Closed<double>(plan.Request);

    public static bool IsFinite(T* values, int length)
    {
        long doubles = (long)length * sizeof(T) / sizeof(double);
        return typeof(T) == typeof(float)
            ? Samples<float>.FirstNonFinite((float*)values, length) == length
            : Samples<double>.FirstNonFinite((double*)values, doubles) == doubles;
    }

    /// <summary>Computes the whole output anew. If the inputs are finite and have merely overflowed, that is all it does.</summary>
    public abstract void Run(T* signal, T* kernel, T* output, bool correlates, CancellationToken cancellation);

    /// <summary>It is closed from the start, so that it keeps no workspace between calls.</summary>
    private static ConvolutionPlan<TCount> Closed<TCount>(ConvolutionRequest request)
        where TCount : unmanaged
    {
        ConvolutionPlan<TCount> counter = new(request.SignalShape, request.KernelShape, request.Options.WithoutChoices());
        counter.Pipeline.Close();
        return counter;
    }
}
