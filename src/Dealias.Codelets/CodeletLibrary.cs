namespace Dealias.Codelets;

/// <summary>Holds every codelet of <see cref="CodeletSet"/>. The generator writes the rest of this class.</summary>
[CodeletLibrary]
internal static partial class CodeletLibrary
{
    /// <summary>Makes a codelet, or returns null if the set has none with that key.</summary>
    public static partial object? Create(VectorTarget target, CodeletKey key);
}

/// <summary>Marks the class that the generator fills with codelets.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class CodeletLibraryAttribute : Attribute;
