namespace Dealias.Cli.Formats;

/// <summary>Gives what can only be read once, such as a pipe, the form of a file. It takes no memory, so a long recording still streams.</summary>
internal static class Spool
{
    /// <summary>A temporary file, at its start, that is gone once it is closed.</summary>
    public static Stream Of(Action<Stream> write)
    {
        FileStream file = new(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, 1 << 16, FileOptions.DeleteOnClose);
        try
        {
            // Unix keeps an open file that has no name, so not even a signal leaves it behind.
            if (!OperatingSystem.IsWindows())
            {
                File.Delete(file.Name);
            }

            write(file);
            file.Position = 0;
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }
}
