namespace Dealias.Layouts;

/// <summary>The order in which passes of given radices leave a spectrum. A convolution never sorts it.</summary>
/// <example>
/// After radices 2 and 3, the positions 0 to 5 hold the frequencies 0, 2, 4, 1, 3 and 5.
/// </example>
internal sealed class DigitOrder(int[] radices, long length)
{
    /// <summary>The number j of the frequency at a position: the position with its digits reversed.</summary>
    public long Frequency(long position)
    {
        long frequency = 0;
        for (int level = radices.Length - 1; level >= 0; level--)
        {
            long rest = position / radices[level];
            frequency = (frequency * radices[level]) + position - (rest * radices[level]);
            position = rest;
        }

        return frequency;
    }

    /// <summary>Where a frequency sits.</summary>
    public long Position(long frequency)
    {
        long position = 0;
        foreach (int radix in radices)
        {
            position = (position * radix) + (frequency % radix);
            frequency /= radix;
        }

        return position;
    }

    /// <summary>
    /// Where the conjugate of a position's root sits. Residue 0 pairs frequency j with −j in itself; any other residue r is residue q − r reversed.
    /// </summary>
    public long Partner(long position, bool isResidueZero) => isResidueZero ? Position((length - Frequency(position)) % length) : length - 1 - position;
}
