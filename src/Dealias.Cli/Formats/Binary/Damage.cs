namespace Dealias.Cli.Formats.Binary;

/// <summary>For decoders that do not know their file's name. The reader that does adds it.</summary>
internal static class Damage
{
    /// <exception cref="InvalidDataException">The file is not sound.</exception>
    public static void Unless(bool isSound, string fault)
    {
        if (!isSound)
        {
            throw new InvalidDataException(fault);
        }
    }
}
