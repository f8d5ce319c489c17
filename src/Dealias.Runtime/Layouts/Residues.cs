namespace Dealias.Layouts;

/// <summary>
/// The roots of unity at which an axis is evaluated. Group g holds ζᵏ for k = First + g·Step + j·Order/Length, with j below Length and
/// ζ = exp(2πi/Order). So it is the remainder modulo x^Length − ζ^((First + g·Step)·Length).
/// </summary>
/// <example>
/// Cyclic(3, 4) has the groups {0, 3, 6, 9}, {1, 4, 7, 10} and {2, 5, 8, 11} of order 12. The last two are partners, since 1 + 11 = 12.
/// </example>
internal readonly record struct Residues(long Order, long Length, long First, long Step, long Count)
{
    /// <summary>Every root of x^(count·length) − 1.</summary>
    public static Residues Cyclic(long count, long length) => new(count * length, length, 0, 1, count);

    /// <summary>Every root of x^(count·length) − i.</summary>
    public static Residues RightAngle(long count, long length) => new(4 * count * length, length, 1, 4, count);

    /// <summary>The distance between the roots of a group.</summary>
    public long Spacing => Order / Length;

    /// <summary>k for a frequency of a group.</summary>
    public long Root(long group, long frequency = 0) => First + (group * Step) + (frequency * Spacing);

    /// <summary>The group that holds the conjugates of a group's roots: r and q − r.</summary>
    public long Partner(long group) => (((Spacing - Root(group)) % Spacing) - First) / Step;
}
