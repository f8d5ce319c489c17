namespace Dealias.Cli.Tests.Commands;

public sealed class PrecisionTests : CommandTests
{
    [Theory]
    [InlineData("1 1e50", "1e-40", "an input has values up to 1E+50, which became infinite")]
    [InlineData("1 1e30 nan", "1e20", "the result has values beyond 3.4E+38, which became infinite")]
    [InlineData("1 1e30+1j", "1e20", "the result has values beyond 3.4E+38, which became infinite")]
    [InlineData("1e30 2e30", "1e-60", "an input has no value above 1E-60, so it lost its digits")]
    public void WhatSinglePrecisionCannotHoldIsReported(string signal, string kernel, string loss)
    {
        Text("signal.txt", signal);
        Text("kernel.txt", kernel);
        foreach (string output in new[] { "", "-o out.npy" })
        {
            (int exitCode, _, string error) = Run($"convolve signal.txt kernel.txt --precision single {output}");
            Assert.Equal((0, $"dealias: warning: {loss} in single precision; try --precision double\n"), (exitCode, error));
            Printed($"convolve signal.txt kernel.txt {output}");
        }
    }

    [Fact]
    public void AnInfinityThatWasGivenIsNoLoss()
    {
        Text("signal.txt", "1 inf 1e-50");
        Text("kernel.txt", "2");
        Assert.Contains("inf", Printed("convolve signal.txt kernel.txt --precision single"), StringComparison.OrdinalIgnoreCase);
    }
}
