namespace Dealias.Tests.Safety;

/// <summary>Tests that force collections or count memory, and so run while no other test does.</summary>
[CollectionDefinition(nameof(Alone), DisableParallelization = true)]
public sealed class Alone;

/// <summary>A test that runs only when it is asked for.</summary>
internal sealed class LargeTheoryAttribute : TheoryAttribute
{
    public LargeTheoryAttribute() => Skip = Environment.GetEnvironmentVariable("DEALIAS_LARGE") == "1"
        ? null
        : "It takes minutes and 12 GB of memory. Set DEALIAS_LARGE=1 to run it.";
}
