namespace Dealias.Cli.Formats.Text;

/// <summary>Tells the kinds of text apart: Octave's own, numbers in brackets, and tables.</summary>
internal static class TextFile
{
    public static DataReader Open(string path, Stream stream, bool expectsTabs, ReadOptions options)
    {
        TextLines text = new(path, stream) { Progress = options.Progress };
        DataReader? literal = Octave.TryOpen(path, stream, text) ?? Brackets.TryOpen(path, stream, text.Content);
        DataReader reader = literal is null ? new TableReader(path, stream, text, expectsTabs, options)
            : options.Column is null ? literal
            : throw new DataFileException(path, "--column picks from a table of text, which this is not");
        text.Progress = null;
        return reader;
    }
}
