using System.Runtime.InteropServices;
using Dealias.Benchmarks.Peers;

namespace Dealias.Mpi.Benchmarks;

/// <summary>
/// Explicit padding on FFTW's MPI transforms (Debian: libfftw3-mpi3, on Open MPI), timed as the paper times it: two forward transforms,
/// a product and the inverse, with no padding or scaling. The spectra stay transposed, which saves FFTW an exchange in each transform.
/// </summary>
internal sealed unsafe partial class FftwMpiPeer : IDisposable
{
    private const string Serial = "libfftw3.so.3", Distributed = "libfftw3_mpi.so.3";

    /// <summary>With FFTW_MEASURE, which is 0.</summary>
    private const uint TransposedIn = 1u << 29, TransposedOut = 1u << 30;

    private readonly int _length;
    private readonly nint _firstPlane;
    private readonly nint _values;
    private readonly double* _signal;
    private readonly double* _kernel;
    private readonly nint _forward;
    private readonly nint _inverse;

    public FftwMpiPeer(MpiCommunicator world, int length, double planningSeconds)
    {
        if (!IsSet(NativeLibrary.GetExport(NativeLibrary.Load(Distributed), "MPI_Initialized")))
        {
            throw new InvalidOperationException(
                "FFTW was built for another MPI library than this job's. Start the job with that library's launcher.");
        }

        Start();
        SetTimeLimit(planningSeconds);
        _length = length;
        _values = LocalSize(length, length, (length / 2) + 1, world.Handle, out nint planes, out _firstPlane, out _, out _);
        Planes = (int)planes;
        _signal = (double*)NativeMemory.AlignedAlloc((nuint)(16 * _values), 64);
        _kernel = (double*)NativeMemory.AlignedAlloc((nuint)(16 * _values), 64);
        _forward = PlanForward(length, length, length, _signal, _signal, world.Handle, TransposedOut);
        _inverse = PlanInverse(length, length, length, _signal, _signal, world.Handle, TransposedIn);
    }

    /// <summary>The indices of axis 0 that this rank holds.</summary>
    public int Planes { get; }

    public long Bytes => 2L * 16 * _values;

    /// <summary>Fills the corner of a length, and pads the rest. Zeros alone can be transformed again and again without overflow.</summary>
    public void Load(int length, Func<int, int, int, int, double> value)
    {
        NativeMemory.Clear(_signal, (nuint)(16 * _values));
        NativeMemory.Clear(_kernel, (nuint)(16 * _values));
        for (int i = (int)_firstPlane; i < Math.Min(length, _firstPlane + Planes); i++)
        {
            for (int n = 0; n < length * length; n++)
            {
                (int j, int k) = Math.DivRem(n, length);
                (_signal[Offset(i, j, k)], _kernel[Offset(i, j, k)]) = (value(0, i, j, k), value(1, i, j, k));
            }
        }
    }

    public void Run()
    {
        Forward(_forward, _signal, _signal);
        Forward(_forward, _kernel, _kernel);
        SpectrumProduct.Multiply(_signal, _kernel, _values);
        Inverse(_inverse, _signal, _signal);
    }

    public double Result(int i, int j, int k) => _signal[Offset(i, j, k)] / _length / _length / _length;

    public void Dispose()
    {
        Destroy(_forward);
        Destroy(_inverse);
        NativeMemory.AlignedFree(_signal);
        NativeMemory.AlignedFree(_kernel);
    }

    private static bool IsSet(nint query)
    {
        int flag = 0;
        return ((delegate* unmanaged<int*, int>)query)(&flag) == 0 && flag != 0;
    }

    [LibraryImport(Distributed, EntryPoint = "fftw_mpi_init")]
    private static partial void Start();

    [LibraryImport(Serial, EntryPoint = "fftw_set_timelimit")]
    private static partial void SetTimeLimit(double seconds);

    [LibraryImport(Distributed, EntryPoint = "fftw_mpi_local_size_3d_transposed")]
    private static partial nint LocalSize(
        nint n0, nint n1, nint n2, nint communicator, out nint planes, out nint firstPlane, out nint rows, out nint firstRow);

    [LibraryImport(Distributed, EntryPoint = "fftw_mpi_plan_dft_r2c_3d")]
    private static partial nint PlanForward(nint n0, nint n1, nint n2, double* input, double* output, nint communicator, uint flags);

    [LibraryImport(Distributed, EntryPoint = "fftw_mpi_plan_dft_c2r_3d")]
    private static partial nint PlanInverse(nint n0, nint n1, nint n2, double* input, double* output, nint communicator, uint flags);

    [LibraryImport(Distributed, EntryPoint = "fftw_mpi_execute_dft_r2c")]
    private static partial void Forward(nint plan, double* input, double* output);

    [LibraryImport(Distributed, EntryPoint = "fftw_mpi_execute_dft_c2r")]
    private static partial void Inverse(nint plan, double* input, double* output);

    [LibraryImport(Serial, EntryPoint = "fftw_destroy_plan")]
    private static partial void Destroy(nint plan);

    private long Offset(int i, int j, int k) => ((((i - _firstPlane) * (long)_length) + j) * (_length + 2)) + k;
}
