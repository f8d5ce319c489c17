using System.ComponentModel;
using Dealias.Planning;

namespace Dealias.CompilerServices;

/// <summary>The release of Dealias that is running. It is for generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Release
{
    /// <summary>A number that differs between any two releases.</summary>
    /// <remarks>
    /// The layout of buffers and tables is no promise between releases, and a codelet checks no bounds. So generated code uses its own
    /// kernels only if this is the number that it was compiled with, and otherwise plans at run time.
    /// </remarks>
    public static int Number => ReleaseNumber.Current;
}
