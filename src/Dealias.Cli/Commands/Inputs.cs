using System.Text;
using Dealias.Cli.Formats;
using Dealias.Cli.Formats.Sound;
using Dealias.Cli.Formats.Text;
using Dealias.Cli.Jobs;

namespace Dealias.Cli.Commands;

/// <summary>Opens what a command line gives as its inputs: files, standard input, numbers in brackets, or a kernel's name. A file's name wins.</summary>
/// <param name="Terminal">Has standard input.</param>
/// <param name="Options">How to take the signal if it is a table.</param>
/// <param name="Axes">The axes to convolve, or null for all.</param>
/// <param name="Resamples">Whether a kernel is brought to the signal's sample rate.</param>
internal sealed record Inputs(Terminal Terminal, ReadOptions Options, int[]? Axes, bool Resamples)
{
    public const string Standard = "-";

    private const int LongestName = 24;

    /// <summary>Whether a word stands for an input without being a file's name.</summary>
    public static bool IsInline(string word) => word == Standard || (!Path.Exists(word) && (IsBrackets(word) || NamedKernel.IsNamed(word)));

    public DataReader OpenSignal(string word) => IsInline(word) && NamedKernel.IsNamed(word)
        ? throw new UsageException($"'{word}' can only be the KERNEL")
        : Open(word, Options);

    public DataReader OpenKernel(string word, Operand signal)
    {
        try
        {
            DataReader kernel = IsInline(word) && NamedKernel.IsNamed(word)
                ? NamedKernel.Of(word, Axes?.Length ?? Pairing.RankOf(signal.Kind) ?? signal.Shape.Length)
                : Open(word, new ReadOptions { Progress = Options.Progress });
            return Resamples && kernel is RecordingReader response && signal.Kind is Recording { SampleRate: int rate } && rate != response.Kind.SampleRate
                ? new ResampledReader(response, rate)
                : kernel;
        }
        catch (FormatException fault)
        {
            throw new UsageException(fault.Message);
        }
    }

    /// <summary>A name such as "[old] take.wav" is a file that is missing.</summary>
    private static bool IsBrackets(string word) =>
        word.Contains('[') && !(Path.GetExtension(word) is ['.', _, _, ..] extension && extension[1..].All(char.IsAsciiLetter));

    private DataReader Open(string word, ReadOptions options)
    {
        if (word == Standard)
        {
            return DataFile.OpenPipe("standard input", Terminal.OpenInput(), options);
        }

        if (!IsInline(word))
        {
            return DataFile.Open(word, options);
        }

        string name = word.Length > LongestName ? $"{word[..LongestName].ReplaceLineEndings(" ")}..." : word.ReplaceLineEndings(" ");
        MemoryStream text = new(Encoding.UTF8.GetBytes(word));
        return Brackets.TryOpen(name, text, new TextLines(name, text).Content)
            ?? throw new DataFileException(name, "it is neither a file nor numbers in brackets, such as '[1 2; 3 4]'; the shell may need quotes around it");
    }
}
