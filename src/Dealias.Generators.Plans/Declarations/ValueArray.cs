using System.Collections.ObjectModel;

namespace Dealias.Generators.Plans;

/// <summary>A list that equals any other with the same items, which is how the compiler knows that a step need not run again.</summary>
internal sealed class ValueArray<T>(IEnumerable<T> items) : ReadOnlyCollection<T>([.. items])
{
    public override bool Equals(object? obj) => obj is ValueArray<T> other && this.SequenceEqual(other);

    public override int GetHashCode() => Count;

    /// <summary>The list as C#.</summary>
    public override string ToString() => $"[{string.Join(", ", this.Select(item => FormattableString.Invariant($"{item}")))}]";
}
