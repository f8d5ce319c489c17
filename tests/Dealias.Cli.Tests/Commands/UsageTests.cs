namespace Dealias.Cli.Tests.Commands;

public sealed class UsageTests : CommandTests
{
    [Theory]
    [InlineData("blur a.txt b.txt", "one of convolve, correlate, plan, tune; see 'dealias --help'")]
    [InlineData("convolve a.txt", "convolve needs a SIGNAL and a KERNEL; see 'dealias convolve --help'")]
    [InlineData("convolve a.txt b.txt c.txt", "'c.txt' is one argument too many")]
    [InlineData("convolve --moed same a.txt b.txt", "there is no flag --moed")]
    [InlineData("convolve a.txt b.txt --mode 1", "--mode is '1', but it should be one of full, same, valid, truncated, circular")]
    [InlineData("convolve a.txt b.txt --mode", "--mode")]
    [InlineData("convolve a.txt b.txt --mode same --mode full", "--mode")]
    [InlineData("convolve a.txt b.txt --threads 0", "--threads is '0', but it should be a whole number above 0")]
    [InlineData("convolve a.txt b.txt --threads 1.5", "--threads is '1.5'")]
    [InlineData("convolve a.txt b.txt --mode circular --boundary edge", "takes no --boundary")]
    [InlineData("plan 12x 3", "'12x' should be a shape")]
    [InlineData("plan 0 3", "'0' should be a shape")]
    [InlineData("plan 12x12 3", "the same number of axes")]
    [InlineData("plan 9999999999 3", "over the limit")]
    [InlineData("plan 99999x99999 3x3", "9999800001 elements")]
    [InlineData("plan 4x2 2x4 --mode valid", "at least as long as the other on every axis")]
    [InlineData("tune 8 8 --budget NaN", "--budget is 'NaN', but it should be a number of seconds above 0")]
    public void BadUsageGetsOneLineAndExitCode2(string line, string cause) => AssertFails(line, 2, cause);

    [Theory]
    [InlineData("")]
    [InlineData("convolve")]
    [InlineData("correlate")]
    [InlineData("plan")]
    [InlineData("tune")]
    public void HelpHasExamplesThatParse(string command)
    {
        string[] examples = Printed($"{command} --help").Split("Examples:\n")[1].Split("  dealias ", StringSplitOptions.RemoveEmptyEntries);
        Assert.NotEmpty(examples);

        // With a table in a folder that does not exist, a line that parses stops as bad input.
        IEnumerable<string> lines = examples.Select(example => example.Trim().Replace("tuned", "none/tuned", StringComparison.Ordinal));
        Assert.All(lines, line => Assert.InRange(Run(line).ExitCode, 0, 1));
    }

    [Fact]
    public void NoArgumentsGetTheHelpAsAnError() => Assert.Equal((2, "", Printed("--help")), Run(""));

    [Fact]
    public void PrintsItsVersion() => Assert.Matches(@"^\d+\.\d+\.\d+", Printed("--version"));
}
