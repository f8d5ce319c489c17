using System.Runtime.InteropServices;

namespace Dealias.Mpi;

/// <summary>Finds the MPI library that belongs to the launcher. Any other would start each process as a world of its own.</summary>
internal static class MpiLocator
{
    public const string Variable = "DEALIAS_MPI_LIBRARY";

    /// <exception cref="DllNotFoundException">There is no MPI library.</exception>
    public static nint Load()
    {
        if (!Environment.Is64BitProcess || !BitConverter.IsLittleEndian)
        {
            throw new PlatformNotSupportedException("Distributed plans need a 64-bit little-endian process.");
        }

        OSPlatform system = OperatingSystem.IsWindows() ? OSPlatform.Windows : OperatingSystem.IsMacOS() ? OSPlatform.OSX : OSPlatform.Linux;
        string[] names = Names(system, Environment.GetEnvironmentVariable);
        foreach (string name in names)
        {
            if (NativeLibrary.TryLoad(name, out nint library))
            {
                return library;
            }
        }

        throw new DllNotFoundException(
            $"No MPI library could be loaded as {string.Join(" or ", names)}. Install MPICH or Open MPI, or set {Variable} to the library's path.");
    }

    /// <summary>The names to try, in order.</summary>
    public static string[] Names(OSPlatform system, Func<string, string?> environment)
    {
        if (environment(Variable) is { Length: > 0 } chosen)
        {
            return [chosen];
        }

        // Hydra, which launches MPICH and Intel MPI, sets this.
        bool isHydra = environment("MPI_LOCALRANKID") is not null;
        if (system == OSPlatform.Windows)
        {
            return isHydra ? ["impi.dll", "msmpi.dll"] : ["msmpi.dll", "impi.dll"];
        }

        // A cluster's modules put libmpi.so.12 on the path, so it comes before Debian's name for MPICH, which may also be installed.
        (string[] mpich, string[] openMpi) = system == OSPlatform.OSX
            ? (WithHomebrew("libmpi.12.dylib"), WithHomebrew("libmpi.40.dylib"))
            : (["libmpi.so.12", "libmpi_cray.so.12", "libmpi_gnu.so.12", "libmpi_intel.so.12", "libmpich.so.12"], ["libmpi.so.40"]);
        return environment("OMPI_COMM_WORLD_SIZE") is not null ? openMpi
            : environment("PMIX_RANK") is not null && environment("PMI_RANK") is null && !isHydra ? [.. openMpi, .. mpich]
            : [.. mpich, .. openMpi];

        static string[] WithHomebrew(string name) => [name, "/opt/homebrew/lib/" + name, "/usr/local/lib/" + name];
    }
}
