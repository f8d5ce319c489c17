using System.Numerics;
using Dealias.Codelets;
using Dealias.Layers;
using Dealias.Model;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Layers;

/// <summary>A layer with random data, whose every pair of channels is one case.</summary>
internal sealed class LayerCase<T>
    where T : unmanaged
{
    private readonly Case _channel;
    private readonly int _inputs;
    private readonly LayerRequest _request;

    public LayerCase(Case channel, int inputs, int outputs)
    {
        (_channel, _inputs) = (channel, inputs);
        _request = new LayerRequest(Element.Of<T>(), [inputs, .. channel.Signal], [outputs, inputs, .. channel.Kernel], channel.Options);
        Random random = new(channel.Seed);
        (Signal, Kernels) = (Values.Random<T>(_request.SignalLength, random), Values.Random<T>(_request.KernelLength, random));
    }

    public T[] Signal { get; }

    public T[] Kernels { get; }

    /// <summary>The layer of a machine with narrower vectors, and with threads whether or not they pay.</summary>
    public ConvolutionLayer<T> Layer(int threads = 1, int narrowed = 0)
    {
        InstructionSet[] sets = Processor.InstructionSets[(narrowed % Processor.InstructionSets.Length)..];
        return new(
            _request, Kernels, LayerBlueprint.Plan(_request, _request.Channel.Constraints with { InstructionSets = sets }) with { Threads = threads });
    }

    public T[] Run(ConvolutionLayer<T> layer)
    {
        Fenced<T> signal = new(Signal, _channel.Seed % 16);
        Fenced<T> output = new(layer.OutputLength, _channel.Seed % 13);
        if (_channel.Correlates)
        {
            layer.Correlate(signal.Span, output.Span);
        }
        else
        {
            layer.Convolve(signal.Span, output.Span);
        }

        Assert.True(signal.IsIntact && output.IsIntact && Values.SameBits<T>(Signal, signal.Span), $"Memory was overwritten: {_channel}");
        return output.Span.ToArray();
    }

    /// <summary>
    /// Compares with direct sums, at all outputs or at evenly spread ones. Where a sum is not finite, the output must be NaN.
    /// </summary>
    public void Check(ConvolutionLayer<T> layer, T[] output = null)
    {
        string name = $"{typeof(T).Name} {_inputs} to {layer.OutputShape[0]} of {_channel} by '{layer.Recipe}'";
        Complex[][] signals = [.. Values.Widen(Signal).Chunk(Values.Count(_channel.Signal))];
        Complex[][] kernels = [.. Values.Widen(Kernels).Chunk(Values.Count(_channel.Kernel))];
        int first = 0;
        foreach (Complex[] actual in Values.Widen(output ?? Run(layer)).Chunk(layer.OutputLength / layer.OutputShape[0]))
        {
            DirectSum[] sums = [.. signals.Select((signal, input) => new DirectSum(_channel, signal, kernels[first + input]))];
            Assert.Equal(sums[0].Shape, layer.OutputShape[1..].ToArray());
            int step = 1 + (int)((double)actual.Length * _inputs * (kernels[0].Length + 30) / 3e5);
            List<(Complex, Complex)> sample = [];
            for (int point = 0; point < actual.Length; point += step)
            {
                Complex[] terms = [.. sums.Select(sum => sum.At(point))];
                bool isFinite = terms.All(Complex.IsFinite);
                Assert.True(
                    isFinite ? Complex.IsFinite(actual[point]) : Complex.IsNaN(actual[point]), $"[{point}] is {actual[point]}: {name}");
                sample.Add(isFinite ? (actual[point], Total(terms)) : default);
            }

            double scale = Plans.Extension(_channel, _request.Channel)
                * Values.Norm(signals.Select((f, input) => (Complex)(FiniteNorm(f) * Values.Norm(kernels[first + input]))));
            double error = Values.Error(sample, actual.Length, scale);
            Assert.True(error <= Values.Tolerance<T>(), $"The error is {error:G3}: {name}");
            if (signals.All(signal => signal.All(Complex.IsFinite)))
            {
                Values.AssertBounded(actual, Values.Widen(Signal), [.. kernels[first..(first + _inputs)].SelectMany(kernel => kernel)], name);
            }

            first += _inputs;
        }
    }

    private static double FiniteNorm(Complex[] values) => Values.Norm(values.Where(Complex.IsFinite));

    private static Complex Total(Complex[] terms)
    {
        (CompensatedSum real, CompensatedSum imaginary) = (default, default);
        foreach (Complex term in terms)
        {
            real.Add(term.Real, 1);
            imaginary.Add(term.Imaginary, 1);
        }

        return new Complex(real.Value, imaginary.Value);
    }
}
