using System.Diagnostics;
using Dealias.Cli.Commands;
using Dealias.Cli.Formats;

namespace Dealias.Cli.Tests.Commands;

/// <summary>Runs the command as a process of its own.</summary>
public sealed class ProcessTests : CommandTests
{
    // The first is in the shipped table, and the cost model plans the others.
    public static TheoryData<int[]> Shapes => new([[256, 256], [100_003], [33, 40, 51]]);

    [Theory]
    [MemberData(nameof(Shapes))]
    public void TheDefaultPlanGivesTheSameBitsInTwoFreshProcesses(int[] shape)
    {
        Random random = new(1);
        int length = shape.Aggregate(1, (count, axis) => count * axis);
        foreach (string name in new[] { "f.npy", "g.npy" })
        {
            Save(name, new DataArray([.. shape], [.. Enumerable.Range(0, length).Select(_ => random.NextDouble() - 0.5)], false, new PlainArray()));
        }

        double[] here = Result("convolve f.npy g.npy --mode truncated").Values;
        foreach (string name in new[] { "first.npy", "second.npy" })
        {
            string[] command = Environment.GetEnvironmentVariable("DEALIAS_COMMAND") is { } published ? [published]
                : [Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", typeof(Application).Assembly.Location];
            using var process = Process.Start(command[0], [.. command[1..], .. Words($"convolve f.npy g.npy --mode truncated -o {name}")]);
            process.WaitForExit();
            Assert.Equal(0, process.ExitCode);
            Assert.Equal(here.Select(BitConverter.DoubleToInt64Bits), Load(name).Values.Select(BitConverter.DoubleToInt64Bits));
        }
    }
}
