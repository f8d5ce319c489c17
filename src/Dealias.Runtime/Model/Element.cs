namespace Dealias.Model;

/// <summary>The type of an array's elements, as the engine sees it.</summary>
internal readonly partial record struct Element(Domain Domain, bool IsSingle)
{
    /// <summary>The scalars in an element.</summary>
    public int Scalars => Domain == Domain.Real ? 1 : 2;

    /// <summary>The most by which one rounding changes a number, relative to it.</summary>
    public double Roundoff => 1.0 / (1L << (IsSingle ? 24 : 53));
}
