namespace Dealias.Generators.Algebra;

/// <summary>Roots of unity in decimal arithmetic, so that constants round correctly and are the same on every build machine.</summary>
internal static class UnitRoot
{
    private const decimal HalfPi = 1.5707963267948966192313216916m;

    /// <summary>exp(2πi·turn/order).</summary>
    public static (decimal Cosine, decimal Sine) Of(int turn, int order)
    {
        int quarters = 4 * (((turn % order) + order) % order);
        decimal angle = HalfPi * (quarters % order) / order;
        decimal cosine = 0;
        decimal sine = 0;
        decimal term = 1;
        for (int power = 0; term != 0; power += 2)
        {
            cosine += term;
            term *= angle / (power + 1);
            sine += term;
            term *= -angle / (power + 2);
        }

        return (quarters / order) switch
        {
            0 => (cosine, sine),
            1 => (-sine, cosine),
            2 => (-cosine, -sine),
            _ => (sine, -cosine),
        };
    }
}
