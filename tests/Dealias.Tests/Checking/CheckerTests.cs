namespace Dealias.Tests.Checking;

public class CheckerTests
{
    // The case is so large that only some outputs are compared, and this one is not among them.
    [Theory]
    [InlineData(double.PositiveInfinity)]
    [InlineData(double.NaN)]
    [InlineData(1e30)]
    public void OneWildOutputFailsTheCheck(double wild) => Assert.ThrowsAny<Xunit.Sdk.XunitException>(() => Check(output => output[12_345] = wild));

    [Fact]
    public void AWrongResultFailsHoweverLargeItIs() => Assert.ThrowsAny<Xunit.Sdk.XunitException>(() => Check(output => output.Fill(100)));

    [Fact]
    public void TheSameResultPassesUntouched() => Check(_ => { });

    private static void Check(Action<Span<double>> spoil)
    {
        using ConvolutionPlan<double> plan = new([20_000], [5000]);
        Checker.Check<double>(new Case([20_000], [5000]), "a spoiled plan", [plan.OutputLength], (signal, kernel, output) =>
        {
            plan.Convolve(signal, kernel, output);
            spoil(output);
        });
    }
}
