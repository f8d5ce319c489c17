namespace Dealias.Mpi;

/// <summary>The arrays that take part in a run. A slab may be empty, so a null address cannot say it.</summary>
internal enum Cast
{
    All,

    /// <summary>The kernel alone, whose spectrum is to be stored.</summary>
    Kernel,

    /// <summary>The signal and the output, with the kernel's stored spectrum.</summary>
    AllButKernel,
}

internal static class Casts
{
    public static bool Has(this Cast cast, int array) => cast == Cast.All || (array == 1) == (cast == Cast.Kernel);
}
