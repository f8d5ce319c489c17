namespace Dealias.Cli.Formats;

/// <summary>A file that cannot be read or written. The message is one line for the user: the file, then the cause.</summary>
internal sealed class DataFileException(string path, string cause, Exception? inner = null)
    : Exception(OneLine($"{path}: {cause}"), inner)
{
    private const int LongestQuote = 40;

    /// <summary>Quotes a piece of a file for a message, cut short if it is long.</summary>
    public static string Quote(ReadOnlySpan<char> text) => text.Length <= LongestQuote ? $"'{text}'" : $"'{text[..LongestQuote]}...'";

    /// <summary>Runs work on one file, and reports the system's refusals as faults of that file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="action">"read" or "written".</param>
    /// <param name="work">The work.</param>
    public static T Guard<T>(string path, string action, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (Cause(error) is { } cause)
        {
            throw new DataFileException(path, $"cannot be {action}: {cause}", error);
        }
    }

    /// <inheritdoc cref="Guard{T}"/>
    public static void Guard(string path, string action, Action work) => Guard(path, action, () =>
    {
        work();
        return true;
    });

    /// <summary>Masks the line breaks and terminal escapes that names and quoted bytes may hold.</summary>
    public static string OneLine(string text) => string.Concat(text.Select(c => char.IsControl(c) || c is '\u2028' or '\u2029' ? '?' : c));

    private static string? Cause(Exception error) => error switch
    {
        FileNotFoundException => "there is no such file",
        DirectoryNotFoundException => "its folder does not exist",
        UnauthorizedAccessException => "permission is denied",
        EndOfStreamException => "it ends too early",
        OutOfMemoryException => "memory ran out",

        // This is how .NET's file streams report EFBIG, as on FAT32 at 4 GiB.
        ArgumentOutOfRangeException { ParamName: "value" } => "it is too large for the file system",

        // On Unix, .NET appends " : 'path'" to the system's words, and that path may be a temporary one.
        IOException => error.Message.Split(" : '")[0],
        _ => null,
    };
}
