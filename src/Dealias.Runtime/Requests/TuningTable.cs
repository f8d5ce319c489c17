using System.Text;
using Dealias.Planning;

namespace Dealias;

/// <summary>Recipes that <see cref="ConvolutionTuner"/> measured. Give one to <see cref="ConvolutionOptions.TuningTable"/> to plan by it.</summary>
/// <remarks>
/// A table is immutable, and its text is JSON with a format version. An entry serves one problem on one instruction set. Where a table has
/// none, or one that this release has no codelets for, the planner goes on to the shipped table and then to its cost model.
/// </remarks>
public sealed class TuningTable
{
    internal TuningTable(TuningEntries entries) => Entries = entries;

    /// <summary>The number of entries.</summary>
    public int Count => Entries.Entries.Length;

    internal TuningEntries Entries { get; }

    /// <summary>Reads the text that <see cref="ToString"/> writes.</summary>
    /// <param name="json">The text.</param>
    /// <returns>The whole table.</returns>
    /// <exception cref="ArgumentNullException"><paramref name="json"/> is null.</exception>
    /// <exception cref="FormatException">Some part of the text is damaged, or a newer release wrote it. The message says which.</exception>
    public static TuningTable Parse(string json) => new(TuningEntries.Parse(json ?? throw new ArgumentNullException(nameof(json))));

    /// <summary>Reads a file that <see cref="Save"/> wrote.</summary>
    /// <param name="path">The file.</param>
    /// <returns>The whole table.</returns>
    /// <exception cref="ArgumentException">The path is null or empty.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    /// <exception cref="UnauthorizedAccessException">Reading it is not permitted.</exception>
    /// <exception cref="FormatException">Some part of the file is damaged, or a newer release wrote it. The message says which.</exception>
    public static TuningTable Load(string path) => Parse(File.ReadAllText(path));

    /// <summary>Writes the table beside a file and then renames it, so that the file is always either its old self or whole.</summary>
    /// <param name="path">The file.</param>
    /// <exception cref="ArgumentException">The path is null or empty.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    /// <exception cref="UnauthorizedAccessException">Writing it is not permitted.</exception>
    public void Save(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        string temporary = $"{Path.GetFullPath(path)}.{Path.GetRandomFileName()}.tmp";
        try
        {
            using (FileStream stream = new(temporary, FileMode.CreateNew))
            {
                stream.Write(Encoding.UTF8.GetBytes(ToString()));
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, overwrite: true);
        }
        catch when (File.Exists(temporary))
        {
            File.Delete(temporary);
            throw;
        }
    }

    /// <summary>The table as JSON.</summary>
    /// <returns>The text.</returns>
    public override string ToString() => Entries.ToString();
}
