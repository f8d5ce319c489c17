using Dealias;
using Dealias.Mpi;

// Blurs one Gaussian with another. Each rank makes only its own slabs, and checks its part of the result against the closed form.
using MpiCommunicator world = MpiCommunicator.OpenWorld();
int length = 64;
if (args.Length > 1 || (args.Length == 1 && !(int.TryParse(args[0], out length) && length >= 48)))
{
    Console.Error.WriteLine("The only argument is the length of each axis, which should be at least 48.");
    return 1;
}

int[] shape = [length, length, length];
using DistributedConvolutionPlan<double> plan = new(world, shape, shape, new ConvolutionOptions { Mode = ConvolutionMode.Same });

double variance = length * length / 400.0;
double[] signal = Gaussian(plan.SignalSlab, variance);
double[] kernel = Gaussian(plan.KernelSlab, variance / 2);
double[] output = new double[plan.OutputSlab.Length];
plan.Convolve(signal, kernel, output);

// Variances add.
double peak = Math.Pow(3 * Math.PI * variance, -1.5);
double error =
    Gaussian(plan.OutputSlab, 1.5 * variance).Zip(output, (exact, value) => Math.Abs(exact - value) / peak).DefaultIfEmpty().Max();
Console.WriteLine(
    $"Rank {world.Rank} of {world.Size} holds {plan.OutputSlab.Shape[1]} indices from {plan.OutputSlab.Start}, "
        + $"sent {plan.BytesSent / 1e6:0.0} MB, and is within {error:0.0e0} of the closed form.");
return error < 1e-12 ? 0 : 1;

double[] Gaussian(Slab slab, double variance)
{
    double[] line = [.. Enumerable.Range(-((length - 1) / 2), length).Select(x => Math.Exp(-x * x / (2 * variance)) / Math.Sqrt(2 * Math.PI * variance))];
    double[] values = new double[slab.Length];
    for (int i = 0, element = 0; i < slab.Shape[0]; i++)
    {
        for (int j = 0; j < slab.Shape[1]; j++)
        {
            for (int k = 0; k < slab.Shape[2]; k++)
            {
                values[element++] = line[i] * line[slab.Start + j] * line[k];
            }
        }
    }

    return values;
}
