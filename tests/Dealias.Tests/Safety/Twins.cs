using System.Numerics;
using Dealias.Codelets;
using Dealias.Engine;
using Dealias.Layers;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;
using Dealias.Tests.Checking;
using Dealias.Tests.General;

namespace Dealias.Tests.Safety;

/// <summary>
/// Trials that run twice, in ordinary memory and between guard pages, and must give the same bits. Each type's own tests check its sums.
/// </summary>
internal static class Twins
{
    /// <param name="random">The source of placements.</param>
    /// <param name="run">Makes a plan, runs it on copies from its argument, disposes of it, and returns all that it wrote.</param>
    public static void Compare<T>(Random random, Func<Func<T[], Memory<T>>, T[]> run)
        where T : unmanaged
    {
        T[] expected = run(values => values.ToArray());
        GuardedAllocator.Run(
            random, memory => Assert.True(Values.SameBits<T>(expected, run(values => memory.Copy<T>(values))), "The bits differ."));
    }

    public static void General<T>(Random random)
        where T : unmanaged
    {
        Sweep sweep = NewSweep(random, out int[] shape);
        bool records = random.OneIn(3);
        (int inputs, int outputs, int degree) = records ? (2, 1, 2) : (random.Next(1, 4), random.Next(1, 4), random.Next(1, 4));
        ConvolutionMethod method = random.Pick(
            ConvolutionMethod.Auto,
            ConvolutionMethod.Explicit,
            records || typeof(T) == typeof(Complex) ? default : ConvolutionMethod.RightAngle);
        ConvolutionOptions options = method == ConvolutionMethod.Auto && random.OneIn(4) && shape.Max() < 500
            ? new() { Mode = ConvolutionMode.Circular }
            : sweep.Lengths(
                new() { Method = method, Mode = random.Pick(ConvolutionMode.Full, ConvolutionMode.Truncated) },
                shape,
                mayAlias: method != ConvolutionMethod.RightAngle && shape.Max() < 500);
        Request request = new MultiplierRequest(shape, inputs, outputs, degree, options).General(Element.Of<T>());
        var monomials = Monomials.Random(inputs, outputs, degree, random);
        Several<T, GeneralConvolutionPlan<T>>(sweep, request, pipeline => new(new Runner(request, pipeline)), (plan, sources, targets) =>
        {
            if (records)
            {
                plan.ConvolveAndTransform(sources, targets[0], [Room(plan.TransformLength), Room(plan.TransformLength)]);
            }
            else
            {
                plan.Convolve(sources, targets, monomials);
            }
        });

        static Memory<Complex> Room(int length) =>
            (Allocator.Current as GuardedAllocator)?.Copy<Complex>(new Complex[length]) ?? new Complex[length];
    }

    public static void Spectral(Random random)
    {
        Sweep sweep = NewSweep(random, out int[] shape);
        (int degree, bool isPlain, bool isHermitian) = (random.Next(1, 4), random.OneIn(2), !random.OneIn(3));
        (int inputs, int outputs) = isPlain ? (random.Pick(1, degree), 1) : (random.Next(1, 4), random.Next(1, 4));
        MultiplierRequest arguments = new(shape, inputs, outputs, degree, sweep.Lengths(new(), shape, mayAlias: shape.Max() < 500));
        Request request = isHermitian ? arguments.Hermitian() : arguments.Centered();
        var monomials = Monomials.Random(inputs, outputs, degree, random);
        Several<Complex, MultiArrayPlan<Complex>>(
            sweep,
            request,
            pipeline => SpectralPlans.Create<Complex>(arguments.Shape, request, pipeline, isHermitian),
            (plan, sources, targets) => SpectralPlans.Convolve(plan, sources, targets, isPlain ? null : monomials));
    }

    public static void Multiple<T>(Random random)
        where T : unmanaged
    {
        Sweep sweep = NewSweep(random, out int[] shape);
        int[][] shapes = [shape, .. Enumerable.Range(0, random.Next(1, 4)).Select(_ => sweep.Shape(shape.Length, shape.Max()))];
        ConvolutionMode mode = random.Pick(ConvolutionMode.Full, ConvolutionMode.Same, ConvolutionMode.Truncated);
        Request request =
            MultipleRequest.Of(Element.Of<T>(), shapes, new() { Mode = mode, Method = random.Pick(Plans.Methods<T>()) });
        Several<T, MultipleConvolutionPlan<T>>(
            sweep, request, pipeline => new(new Runner(request, pipeline)), (plan, sources, targets) => plan.Convolve(sources, targets[0]));
    }

    public static void Layer<T>(Random random)
        where T : unmanaged
    {
        Case channel = PairTrials.Draw(random, mayBatch: false);
        (int inputs, int outputs) = (random.OneIn(32) ? 70 : random.Next(1, 4), random.Next(1, 4));
        LayerRequest request = new(Element.Of<T>(), [inputs, .. channel.Signal], [outputs, inputs, .. channel.Kernel], channel.Options);
        InstructionSet[] sets = Processor.InstructionSets[random.Next(Processor.InstructionSets.Length)..];
        LayerBlueprint blueprint =
            LayerBlueprint.Plan(request, request.Channel.Constraints with { InstructionSets = sets }) with { Threads = Threads(random) };
        (T[] signal, T[] kernels) = (Samples<T>(request.SignalLength, random), Values.Random<T>(request.KernelLength, random));
        Compare<T>(random, place =>
        {
            using ConvolutionLayer<T> layer = new(request, place(kernels).Span, blueprint);
            Memory<T> output = place(new T[layer.OutputLength]);
            Action<ReadOnlySpan<T>, Span<T>> run = channel.Correlates ? layer.Correlate : layer.Convolve;
            run(place(signal).Span, output.Span);
            return output.ToArray();
        });
    }

    public static void Stream<T>(Random random)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int longest = 1 << (random.OneIn(32) ? 15 : random.Next(3, 11));
        T[] kernel = Values.Random<T>(random.Next(1, longest), random);
        int latency = random.Pick(0, 1 << random.Next(9), random.Next(longest));
        T[][] chunks = [.. Enumerable.Range(0, random.Next(1, 6)).Select(_ => Samples<T>(random.Next(1, longest), random))];
        Compare<T>(random, place =>
        {
            using StreamingConvolver<T> convolver = new(place(kernel).Span, latency);
            List<T> outputs = [];
            foreach (T[] chunk in chunks)
            {
                Span<T> input = place(chunk).Span;
                Span<T> output = chunk.Length % 3 == 0 ? input : place(new T[chunk.Length]).Span;
                convolver.Process(input, output);
                outputs.AddRange(output);
            }

            Span<T> tail = place(new T[convolver.TailLength]).Span;
            convolver.Flush(tail);
            return [.. outputs, .. tail];
        });
    }

    private static int Threads(Random random) => random.OneIn(8) ? random.Next(2, 5) : 1;

    private static T[] Samples<T>(int count, Random random)
        where T : unmanaged
    {
        T[] samples = Values.Random<T>(count, random);
        if (random.OneIn(8))
        {
            PairTrials.Spoil(samples, random);
        }

        return samples;
    }

    private static Sweep NewSweep(Random random, out int[] shape)
    {
        Sweep sweep = new(random.Pick(Processor.InstructionSets), random.Next());
        int rank = random.Next(1, 4);
        shape = sweep.Shape(rank, PairTrials.Longest(rank, random));
        return sweep;
    }

    private static void Several<T, TPlan>(
        Sweep sweep, Request request, Func<Pipeline, TPlan> create, Action<TPlan, Operand<T>[], Operand<T>[]> convolve)
        where T : unmanaged
        where TPlan : MultiArrayPlan<T>
    {
        Blueprint blueprint = sweep.Plan(request, Threads(sweep.Random)).Blueprint;
        T[][] inputs = [.. request.InputLengths.Select(length => Values.Random<T>(length, sweep.Random))];
        bool isInPlace = inputs[0].Length == request.OutputLength && sweep.Random.OneIn(3);
        Compare<T>(sweep.Random, place =>
        {
            using TPlan plan = create(Pipeline.Create(blueprint));
            Memory<T>[] sources = [.. inputs.Select(place)];
            Memory<T>[] targets = [.. Enumerable.Range(0, request.Problem.OutputCount)
                .Select(output => output == 0 && isInPlace ? sources[0] : place(new T[plan.OutputLength]))];
            convolve(plan, [.. sources.Select(source => (Operand<T>)source)], [.. targets.Select(target => (Operand<T>)target)]);
            return [.. targets.SelectMany(target => target.ToArray())];
        });
    }
}
