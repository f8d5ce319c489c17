using System.Numerics;
using System.Runtime.InteropServices;
using Dealias.Codelets;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Transforms;

/// <summary>The transform by its definition, and the checks of a plan against it.</summary>
internal static class Dft
{
    /// <summary>Checks both directions, in fenced memory, and that the inputs stay whole. Every output is checked unless the shape is large.</summary>
    public static void Check<T, TMode>(int[] shape, FourierOptions options, InstructionSet[] sets, Random random)
        where T : unmanaged
        where TMode : unmanaged
    {
        FourierRequest request = FourierRequest.Of(Model.Element.Of<T>(), shape, options);
        T[] field = Values.Random<T>(Values.Count(shape), random);
        double points = request.Axes.Aggregate(1.0, (product, axis) => product * shape[axis]);
        double scale = options.Scaling switch { FourierScaling.Backward => 1, FourierScaling.Forward => 1 / points, _ => 1 / Math.Sqrt(points) };
        int modes = Values.Count(request.SpectrumShape);
        int[] sample = modes * points <= 1e5 ? [.. Enumerable.Range(0, modes)]
            : [0, modes - 1, .. Enumerable.Range(0, (int)Math.Clamp(3e5 / points, 4, 200)).Select(_ => random.Next(modes))];
        (Complex[] wide, Complex[][] roots) = (Values.Widen(field), Array.ConvertAll(shape, Roots));
        Complex[] expected = Array.ConvertAll(sample, mode => scale * At(wide, shape, request.Axes, roots, Indices(mode, request.SpectrumShape)));
        double norm = scale * Values.Norm(wide) * Math.Sqrt(points * modes / field.Length);
        foreach (InstructionSet set in sets)
        {
            string name = $"{typeof(T).Name} {string.Join('x', shape)} on {set}, {options}";
            using FourierPlan<T> plan = new(request with { Constraints = request.Constraints with { InstructionSets = Model.InstructionSets.UpTo(set) } });
            TMode[] spectrum = Call<T, TMode>(field, modes, (source, target) => Forward(plan, source, target));
            double error = Values.Error([.. sample.Select((mode, index) => (Values.Widen(spectrum[mode]), expected[index]))], modes, norm);
            Assert.True(error <= Values.Tolerance<T>(), $"The error is {error:G3}: {name}");

            // The way back also reaches every mode that the sample left out.
            T[] back = Call<TMode, T>(spectrum, field.Length, (source, target) => Inverse(plan, source, target));
            error = Values.Error([.. Values.Widen(back).Zip(wide)], field.Length, 0);
            Assert.True(error <= Values.Tolerance<T>(), $"The error of the way back is {error:G3}: {name}");
        }
    }

    public static void Check(int[] shape, FourierOptions options, Random random)
    {
        Check<double, Complex>(shape, options, Processor.InstructionSets, random);
        Check<float, ComplexSingle>(shape, options, Processor.InstructionSets, random);
        Check<Complex, Complex>(shape, options, Processor.InstructionSets, random);
        Check<ComplexSingle, ComplexSingle>(shape, options, Processor.InstructionSets, random);
    }

    public static int[] Indices(int place, int[] shape) => [.. shape.Select((length, axis) => place / Values.Count(shape[(axis + 1)..]) % length)];

    private static void Forward<T, TMode>(FourierPlan<T> plan, ReadOnlySpan<T> field, Span<TMode> spectrum)
        where T : unmanaged
        where TMode : unmanaged
    {
        if (typeof(TMode) == typeof(Complex))
        {
            plan.Forward(field, MemoryMarshal.Cast<TMode, Complex>(spectrum));
        }
        else
        {
            plan.Forward(field, MemoryMarshal.Cast<TMode, ComplexSingle>(spectrum));
        }
    }

    private static void Inverse<T, TMode>(FourierPlan<T> plan, ReadOnlySpan<TMode> spectrum, Span<T> field)
        where T : unmanaged
        where TMode : unmanaged
    {
        if (typeof(TMode) == typeof(Complex))
        {
            plan.Inverse(MemoryMarshal.Cast<TMode, Complex>(spectrum), field);
        }
        else
        {
            plan.Inverse(MemoryMarshal.Cast<TMode, ComplexSingle>(spectrum), field);
        }
    }

    /// <summary>Runs between NaNs, which spoil the result if they are read, and must all be there afterwards.</summary>
    private static TTarget[] Call<TSource, TTarget>(TSource[] input, int length, Action<Span<TSource>, Span<TTarget>> run)
        where TSource : unmanaged
        where TTarget : unmanaged
    {
        const int Margin = 17;
        TSource[] margin = [.. Enumerable.Repeat(Values.From<TSource>(Complex.NaN), Margin)], source = [.. margin, .. input, .. margin];
        TTarget[] target = [.. Enumerable.Repeat(Values.From<TTarget>(Complex.NaN), length + (2 * Margin))];
        run(source.AsSpan(Margin, input.Length), target.AsSpan(Margin, length));
        Assert.True(Values.SameBits<TSource>(source, [.. margin, .. input, .. margin]));
        Assert.All(target[..Margin].Concat(target[^Margin..]), value => Assert.True(Complex.IsNaN(Values.Widen(value))));
        return target[Margin..^Margin];
    }

    private static Complex[] Roots(int length) =>
        [.. Enumerable.Range(0, length).Select(j => double.SinCosPi(-2.0 * (2 * j > length ? j - length : j) / length))
            .Select(root => new Complex(root.CosPi, root.SinPi))];

    private static Complex At(Complex[] field, int[] shape, int[] axes, Complex[][] roots, int[] mode, int axis = 0, int place = 0)
    {
        if (axis == shape.Length || !axes.Contains(axis))
        {
            return axis == shape.Length ? field[place] : At(field, shape, axes, roots, mode, axis + 1, (place * shape[axis]) + mode[axis]);
        }

        // Kahan's sum.
        (Complex sum, Complex lost) = (0, 0);
        for (int j = 0, power = 0; j < shape[axis]; j++, power = (power + mode[axis]) % shape[axis])
        {
            int next = (place * shape[axis]) + j;
            Complex term = (roots[axis][power] * (axis + 1 == shape.Length ? field[next] : At(field, shape, axes, roots, mode, axis + 1, next))) - lost;
            (sum, lost) = (sum + term, sum + term - sum - term);
        }

        return sum;
    }
}
