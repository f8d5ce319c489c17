using System.Numerics;
using Dealias.Tests.Checking;
using Dealias.Tests.General;

namespace Dealias.Tests.Safety;

/// <summary>An object of a public disposable type, and a call of each way to compute with it. A call returns what it wrote.</summary>
/// <param name="Value">The object.</param>
/// <param name="Calls">The calls. The first allocates nothing once it is warm.</param>
/// <param name="Parent">What the object was made from, and must be disposed of after it.</param>
internal sealed record Subject(IDisposable Value, Func<Array>[] Calls, IDisposable? Parent = null) : IDisposable
{
    private const int Length = 24;

    /// <summary>Each public disposable type, by name.</summary>
    public static readonly Dictionary<string, Func<Subject>> Makers = new()
    {
        [typeof(ConvolutionPlan<>).Name] = Plan,
        [typeof(PreparedKernel<>).Name] = Prepared,
        [typeof(ConvolutionLayer<>).Name] = Layer,
        [typeof(StreamingConvolver<>).Name] = Stream,
        [typeof(MultichannelConvolver<>).Name] = Room,
        [typeof(FourierPlan<>).Name] = Fourier,
        [typeof(GeneralConvolutionPlan<>).Name] = General,
        [typeof(MultipleConvolutionPlan<>).Name] = Multiple,
        [nameof(CenteredConvolutionPlan)] = () => Centered(new CenteredConvolutionPlan([Length])),
        [typeof(CenteredConvolutionPlan<>).Name] = () => Centered(new([Length])),
        [nameof(HermitianConvolutionPlan)] = () => Hermitian(new HermitianConvolutionPlan([(2 * Length) - 1])),
        [typeof(HermitianConvolutionPlan<>).Name] = () => Hermitian(new([(2 * Length) - 1])),
    };

    private static readonly ConvolutionOptions _options = new() { Mode = ConvolutionMode.Truncated, Method = ConvolutionMethod.RightAngle };
    private static readonly double[] _real = Values.Random<double>(Length, new Random(1));
    private static readonly double[] _spoiled = [double.PositiveInfinity, .. _real[1..]];
    private static readonly Complex[] _complex = Values.Random<Complex>(Length, new Random(2));
    private static readonly Monomials _product = new([[0, 1]]);

    public void Dispose()
    {
        Value.Dispose();
        Parent?.Dispose();
    }

    private static Subject Plan()
    {
        ConvolutionPlan<double> plan = new([Length], [Length], _options);
        return new(plan,
        [
            Into<double>(output => plan.Convolve(_real, _real, output)),
            Into<double>(output => plan.Correlate(_real, _real, output, default, new Watcher(_ => { }))),
            Into<double>(output => plan.Convolve(Filled(output, _real), _real, output)),
            Into<double>(output => plan.Convolve(Filled(output, _spoiled), _spoiled, output)),
            Into<double>(_ => plan.Prepare(_real).Dispose()),
        ]);
    }

    private static Subject Prepared()
    {
        ConvolutionPlan<double> plan = new([Length], [Length], _options);
        try
        {
            PreparedKernel<double> kernel = plan.Prepare(_real);
            return new(
                kernel,
                [Into<double>(output => kernel.Convolve(_real, output)), Into<double>(output => kernel.Correlate(_real, output))],
                plan);
        }
        catch
        {
            plan.Dispose();
            throw;
        }
    }

    private static Subject Layer()
    {
        ConvolutionLayer<double> layer = new([2, Length / 2], [2, 2, Length / 4], _real, _options);
        return new(layer,
        [
            Into<double>(output => layer.Convolve(_real, output)),
            Into<double>(output => layer.Correlate(_real, output)),
            Into<double>(output => layer.Convolve(_spoiled, output)),
        ]);
    }

    private static Subject Stream()
    {
        // This response has a head and segments of several lengths.
        StreamingConvolver<double> stream = new(Values.Random<double>(3000, new Random(3)));
        return new(stream,
        [
            Into<double>(output => stream.Process(_real, output)),
            Into<double>(output => stream.Flush(output), stream.TailLength),
            Into<double>(_ => stream.Reset()),
        ]);
    }

    private static Subject General()
    {
        GeneralConvolutionPlan<double> plan = new([Length], options: new() { Mode = ConvolutionMode.Truncated });
        return new(plan,
        [
            Into<double>(output => plan.Convolve([_real, _real], output)),
            Into<double>(output => plan.Convolve([Filled(output, _real), _real], [output], _product)),
            Into<Complex>(
                transform => plan.ConvolveAndTransform([_real, _real], new double[Length], [transform, new Complex[transform.Length]]),
                plan.TransformLength),
        ]);
    }

    private static Subject Multiple()
    {
        MultipleConvolutionPlan<double> plan = new([[Length], [Length], [Length]], _options);
        return new(plan, [Into<double>(output => plan.Convolve([_real, _real, _real], output))]);
    }

    private static Subject Room()
    {
        MultichannelConvolver<double> room = new([2, 2, 500], Values.Random<double>(2000, new Random(3)));
        return new(room, [Into<double>(output => room.Process(_real, output)), Into<double>(_ => room.SetKernel(_real)), Into<double>(_ => room.Reset())]);
    }

    private static Subject Fourier()
    {
        FourierPlan<Complex> plan = new([4, Length / 4]);
        return new(plan, [Into<Complex>(output => plan.Forward(_complex, output)), Into<Complex>(output => plan.Inverse(_complex, output))]);
    }

    private static Subject Centered(CenteredConvolutionPlan<Complex> plan) => new(plan,
    [
        Into<Complex>(output => plan.Convolve([_complex, _complex], output)),
        Into<Complex>(output => plan.Convolve([_complex, _complex], [output], _product)),
        Into<Complex>(output => plan.ToModes(_complex, output)),
    ]);

    private static Subject Hermitian(HermitianConvolutionPlan<Complex> plan) => new(plan,
    [
        Into<Complex>(output => plan.Convolve([_complex, _complex], output)),
        Into<Complex>(output => plan.Convolve([_complex, _complex], [output], _product)),
        Into<double>(output => plan.ToField(_complex, output), (2 * Length) - 1),
    ]);

    private static Func<Array> Into<T>(Action<T[]> call, int length = Length)
    {
        var output = new T[length];
        return () =>
        {
            call(output);
            return output;
        };
    }

    private static double[] Filled(double[] array, double[] values)
    {
        values.CopyTo(array, 0);
        return array;
    }
}
