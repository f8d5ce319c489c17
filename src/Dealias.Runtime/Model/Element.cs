namespace Dealias.Model;

/// <summary>The type of an array's elements, as the engine sees it.</summary>
internal readonly partial record struct Element(Domain Domain, bool IsSingle)
{
    /// <summary>The scalars in an element.</summary>
    public int Scalars => Domain == Domain.Real ? 1 : 2;
}
