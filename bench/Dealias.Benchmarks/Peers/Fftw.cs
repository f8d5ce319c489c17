using System.Runtime.InteropServices;

namespace Dealias.Benchmarks.Peers;

/// <summary>The calls of FFTW 3 that the benchmarks need, from the system's library (Debian: libfftw3-double3).</summary>
internal static unsafe partial class Fftw
{
    /// <summary>FFTW_MEASURE.</summary>
    public const uint Measure = 0;

    private const string Library = "libfftw3.so.3";
    private const string ThreadsLibrary = "libfftw3_threads.so.3";

    /// <summary>
    /// Makes plans. Measuring the large ones takes minutes, so what FFTW learns is kept in the file that DEALIAS_FFTW_WISDOM names, if it
    /// is set.
    /// </summary>
    public static T WithWisdom<T>(Func<T> plan, int threads = 1)
    {
        _ = InitializeThreads();
        PlanWithThreads(threads);
        if (Environment.GetEnvironmentVariable("DEALIAS_FFTW_WISDOM") is not { Length: > 0 } path)
        {
            return plan();
        }

        _ = ImportWisdom(path);
        T plans = plan();
        _ = ExportWisdom(path);
        return plans;
    }

    [LibraryImport(Library, EntryPoint = "fftw_plan_dft_r2c")]
    public static partial nint PlanRealToComplex(int rank, ReadOnlySpan<int> lengths, double* input, double* output, uint flags);

    [LibraryImport(Library, EntryPoint = "fftw_plan_dft_c2r")]
    public static partial nint PlanComplexToReal(int rank, ReadOnlySpan<int> lengths, double* input, double* output, uint flags);

    [LibraryImport(Library, EntryPoint = "fftw_plan_dft")]
    public static partial nint PlanComplex(int rank, ReadOnlySpan<int> lengths, double* input, double* output, int sign, uint flags);

    [LibraryImport(Library, EntryPoint = "fftw_execute")]
    public static partial void Execute(nint plan);

    [LibraryImport(Library, EntryPoint = "fftw_destroy_plan")]
    public static partial void Destroy(nint plan);

    [LibraryImport(ThreadsLibrary, EntryPoint = "fftw_init_threads")]
    private static partial int InitializeThreads();

    [LibraryImport(ThreadsLibrary, EntryPoint = "fftw_plan_with_nthreads")]
    private static partial void PlanWithThreads(int threads);

    [LibraryImport(Library, EntryPoint = "fftw_import_wisdom_from_filename", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int ImportWisdom(string path);

    [LibraryImport(Library, EntryPoint = "fftw_export_wisdom_to_filename", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int ExportWisdom(string path);
}
