using System.ComponentModel;

namespace Dealias.CompilerServices;

/// <summary>The release of Dealias that is running. It is for generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class Release
{
    /// <summary>The version, as 1,000,000·major + 1,000·minor + patch.</summary>
    /// <remarks>
    /// The layout of buffers and tables is no promise between releases, and a codelet checks no bounds. So generated code uses its own
    /// kernels only if this is the number that it was compiled with, and otherwise plans at run time.
    /// </remarks>
    public static int Number => Current;
}
