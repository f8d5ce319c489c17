namespace Dealias.Generators.Algebra;

/// <summary>A node with a sign, or zero. Carrying signs outside the graph makes negation, conjugation and multiplication by i free.</summary>
internal readonly record struct Term(Node? Node, bool IsNegative = false)
{
    public static Term Zero => default;

    public static Term operator -(Term term) => term.Node is null ? term : term with { IsNegative = !term.IsNegative };

    public Term NegatedIf(bool condition) => condition ? -this : this;
}

/// <summary>A complex value whose parts are in separate vectors.</summary>
internal readonly record struct ComplexTerm(Term Real, Term Imaginary)
{
    public ComplexTerm Conjugate => new(Real, -Imaginary);

    public ComplexTerm TimesI => new(-Imaginary, Real);

    public static ComplexTerm operator -(ComplexTerm value) => new(-value.Real, -value.Imaginary);
}
