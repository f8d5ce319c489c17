namespace Dealias.Planning;

/// <summary>Tells the generator and the runtime whether they are of one release, and so lay out a recipe alike.</summary>
internal static class ReleaseNumber
{
    /// <summary>1,000,000·major + 1,000·minor + patch. It is spelt out so that NativeAOT can fold it, and a test keeps it true.</summary>
    public const int Current = 1_000;
}
