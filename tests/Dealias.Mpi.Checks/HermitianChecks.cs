using System.Numerics;

namespace Dealias.Mpi.Checks;

internal sealed class HermitianChecks(MpiCommunicator world)
{
    public void ProductsMatchOneProcess()
    {
        int[][] shapes = [[2, 2], [15, 31], [32, 64], [33, 130], [7, 9, 11], [8, 6, 16], [5, 2, 3], [4, 3, 1], [40, 47, 64]];
        foreach (int[] shape in shapes)
        {
            CheckProduct(shape, 2, 2, new());
        }

        CheckProduct([12, 37], 1, 3, new());
        CheckProduct([6, 7, 8], 3, 3, new() { MaxThreads = 2 });
        CheckProduct([9, 10, 9], 2, 2, new() { PaddedLengths = [11, 15, 13] });
        CheckProduct([20, 40], 2, 2, new() { FftLengths = [4, 8] });
    }

    public void FieldsAndModesMatchOneProcess()
    {
        int[][] shapes = [[2, 2], [1, 7], [15, 31], [32, 64], [33, 130], [7, 9, 11], [8, 6, 16], [5, 2, 3], [4, 3, 1], [1, 4, 6], [40, 47, 64]];
        foreach (int[] shape in shapes)
        {
            using HermitianConvolutionPlan serial = new(shape);
            (double[] field, Complex[] modes) =
                (Values.Random<double>(Values.Count(shape), new Random(4)), Values.Random<Complex>(serial.OutputLength, new Random(5)));
            (double[] values, var spectrum, Complex[] symmetric) = (new double[field.Length], new Complex[modes.Length], [.. modes]);
            serial.ToModes(field, spectrum);
            serial.ToField(modes, values);
            serial.Symmetrize(symmetric);
            Slabs.Guarded(world, memory =>
            {
                using DistributedHermitianPlan plan = new(world, shape);
                Memory<double> ownField = memory.Copy<double>(Slabs.Cut(field, plan.FieldSlab));
                Memory<Complex> ownModes = memory.Copy<Complex>(Slabs.Stale<Complex>(plan.OutputSlab));
                plan.ToModes(ownField, ownModes);
                Slabs.Match(world, plan.OutputSlab, spectrum, ownModes.ToArray(), $"The modes of {string.Join('x', shape)}");
                Assert.Equal(Slabs.Cut(field, plan.FieldSlab), ownField.ToArray());
                Slabs.Cut(modes, plan.OutputSlab).CopyTo(ownModes);
                plan.ToField(ownModes, ownField);
                Slabs.Match(world, plan.FieldSlab, values, ownField.ToArray(), $"The field of {string.Join('x', shape)}");
                plan.Symmetrize(ownModes);
                Assert.Equal(Slabs.Cut(symmetric, plan.OutputSlab), ownModes.ToArray());
                int[] rows = [.. Enumerable.Range(-(shape[0] / 2), shape[0])];
                Assert.Equal(rows, plan.Wavenumbers(0));
                Assert.Equal(Enumerable.Range(plan.OutputSlab.Start - (shape.Length == 3 ? shape[1] / 2 : 0), plan.OutputSlab.Shape[1]), plan.Wavenumbers(1));
            });
        }
    }

    public void AMultiplierWritesItsInputs()
    {
        foreach (int[] shape in new int[][] { [18, 50], [10, 9, 12] })
        {
            ConvolutionOptions options = new() { FftLengths = Array.ConvertAll(shape, _ => 2) };
            using HermitianConvolutionPlan serial = new(shape, 2, 3);
            using DistributedHermitianPlan plan = new(world, shape, 2, 3, options: options);
            Random random = new(3);
            Complex[][] wholes = [.. Enumerable.Range(0, 3).Select(_ => Values.Random<Complex>(serial.OutputLength, random))];
            Complex[][] slabs = Array.ConvertAll(wholes, whole => Slabs.Cut(whole, plan.OutputSlab));
            serial.Convolve([wholes[0], wholes[1]], [wholes[1], wholes[0], wholes[2]], default(Stresses));
            plan.Convolve([slabs[0], slabs[1]], [slabs[1], slabs[0], slabs[2]], default(Stresses));
            for (int array = 0; array < 3; array++)
            {
                Slabs.Match(world, plan.OutputSlab, wholes[array], slabs[array], $"Stress {array}");
            }
        }
    }

    public void AMultiplierThatThrowsOnOneRankStopsAll()
    {
        using DistributedHermitianPlan plan = new(world, [40, 40, 40], 2, 3);
        Complex[][] slabs = [.. Enumerable.Range(0, 3).Select(seed => Values.Random<Complex>(plan.OutputSlab.Length, new Random(seed)))];
        Complex[] first = [.. slabs[0]];
        bool fails = world.Rank == world.Size - 1;
        Exception error =
            Assert.ThrowsAny<Exception>(() => plan.Convolve([slabs[0], slabs[1]], [slabs[0], slabs[1], slabs[2]], new Stresses(fails)));
        Assert.IsType(fails ? typeof(ArithmeticException) : typeof(InvalidOperationException), error);
        Assert.Equal(fails ? "It blew up." : $"Rank {world.Size - 1} failed: It blew up.", error.Message);
        Assert.Equal(first, slabs[0]);
        CheckProduct([8, 8, 8], 2, 2, new());
    }

    private void CheckProduct(int[] shape, int inputs, int degree, ConvolutionOptions options)
    {
        using HermitianConvolutionPlan serial =
            new(shape, inputs, 1, degree, new() { PaddedLengths = options.PaddedLengths, MaxThreads = 1 });
        Random random = new(2);
        Complex[][] wholes = [.. Enumerable.Range(0, inputs).Select(_ => Values.Random<Complex>(serial.OutputLength, random))];
        var expected = new Complex[serial.OutputLength];
        serial.Convolve([.. wholes], expected);
        Slabs.Guarded(world, memory =>
        {
            using DistributedHermitianPlan plan = new(world, shape, inputs, 1, degree, options);
            Memory<Complex> output = memory.Copy<Complex>(Slabs.Stale<Complex>(plan.OutputSlab));
            plan.Convolve([.. wholes.Select(whole => memory.Copy<Complex>(Slabs.Cut(whole, plan.OutputSlab)))], output);
            Assert.Equal(serial.OutputShape, plan.OutputShape);
            Slabs.Match(world, plan.OutputSlab, expected, output.ToArray(), $"Hermitian {string.Join('x', shape)}");
        });
    }

    private readonly struct Stresses(bool fails) : IRealMultiplier
    {
        public void Multiply(RealBlock block)
        {
            for (int output = 0; output < 3; output++)
            {
                ReadOnlySpan<double> left = block.Input(output / 2);
                ReadOnlySpan<double> right = block.Input((output + 1) / 2);
                Span<double> product = fails ? throw new ArithmeticException("It blew up.") : block.Output(output);
                for (int index = 0; index < product.Length; index++)
                {
                    product[index] = left[index] * right[index];
                }
            }
        }
    }
}
