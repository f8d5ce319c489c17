using Dealias.Cli.Formats;

namespace Dealias.Cli.Commands;

/// <summary>Where the command speaks: data on one stream, and messages on the other.</summary>
/// <param name="Output">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="IsInteractive">Whether standard error is a terminal, and so may show a progress bar.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool IsInteractive)
{
    /// <summary>Opens standard input.</summary>
    public Func<Stream> OpenInput { get; init; } = Console.OpenStandardInput;

    /// <summary>Writes one line to standard error.</summary>
    public void Say(string message)
    {
        try
        {
            Error.WriteLine($"dealias: {DataFileException.OneLine(message)}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Standard error is full or closed, so only the exit code can tell.
        }
    }

    /// <summary>Writes to standard output, and reports a failure, such as a full disk, like that of any other file.</summary>
    public void Print(Action<TextWriter> write) => DataFileException.Guard("standard output", "written", () =>
    {
        write(Output);
        Output.Flush();
    });
}
