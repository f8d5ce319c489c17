using System.Collections.ObjectModel;

namespace Dealias.Requests;

/// <summary>Makes the lists that records hold.</summary>
internal static class ValueList
{
    public static IReadOnlyList<T>? Copy<T>(IEnumerable<T>? items) => items is null ? null : new ValueList<T>([.. items]);
}

/// <summary>An immutable list that equals any other with the same items.</summary>
internal sealed class ValueList<T>(T[] items) : ReadOnlyCollection<T>(items)
{
    public override bool Equals(object? obj) => obj is ValueList<T> other && this.SequenceEqual(other);

    public override int GetHashCode() => this.Aggregate(0, HashCode.Combine);

    public override string ToString() => $"[{string.Join(", ", this)}]";
}
