using Dealias.Codelets;
using static System.FormattableString;

namespace Dealias.Layouts;

/// <summary>A codelet, with the arguments that are the same in every call from one place. A compiled plan makes those constants.</summary>
internal sealed class CodeletUse(CodeletKey key)
{
    public CodeletKey Key => key;

    public long? Stride { get; init; }

    public long? Length { get; init; }

    public long? Count { get; init; }

    /// <summary>Where each of an edge's blocks starts. They are consecutive blocks of one size, so the least names them all.</summary>
    public long[]? Offsets { get; init; }

    /// <summary>The name of the compiled class, such as <c>ForwardPass4Stride64Length64Count1</c>. Uses of one name are alike.</summary>
    public string Name => key.Name + Part("Stride", Stride) + Part("Length", Length) + Part("Count", Count) + Part("From", Offsets?.Min());

    /// <summary>A use of which nothing is known.</summary>
    public static implicit operator CodeletUse(CodeletKey key) => new(key);

    private static string Part(string name, long? value) => value is null ? "" : Invariant($"{name}{value}");
}

/// <summary>The codelets of an edge.</summary>
/// <param name="FirstGroup">That of the first group of residues.</param>
/// <param name="LaterGroups">That of the other groups, if there are any.</param>
/// <param name="LaterSteps">That of a generic split's steps after the first, if there are any.</param>
internal sealed record EdgeUses(CodeletUse FirstGroup, CodeletUse? LaterGroups, CodeletUse? LaterSteps);
