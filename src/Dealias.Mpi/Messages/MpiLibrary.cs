using System.Runtime.InteropServices;
using static System.FormattableString;

namespace Dealias.Mpi;

/// <summary>The calls of the system's MPI that the plans need.</summary>
/// <remarks>
/// A handle is a pointer in Open MPI, and an int in MPICH and its relatives. Both are held in a nint: on a 64-bit little-endian machine,
/// an int argument is the low half of its slot, and an int result lands in the low half of a zeroed one.
/// </remarks>
internal sealed unsafe class MpiLibrary
{
    private const string Variable = "DEALIAS_MPI_LIBRARY";

    /// <summary>MPI_THREAD_SERIALIZED: any thread may call, one at a time.</summary>
    private const int Serialized = 2;

    /// <summary>More than any library's MPI_Status takes.</summary>
    private const int StatusBytes = 64;

    /// <summary>A few microseconds, within which a rank that is running has usually answered.</summary>
    private const int TestsBeforeYielding = 64;

    private static readonly Lazy<MpiLibrary> _loaded = new(() => new MpiLibrary(Load()));

    private readonly nint _library;
    private readonly nint _byte;
    private readonly nint _int;
    private readonly nint _minimum;
    private readonly nint _send;
    private readonly nint _receive;
    private readonly nint _test;
    private readonly nint _reduce;
    private readonly nint _broadcast;
    private readonly nint _finalized;

    private MpiLibrary(nint library)
    {
        _library = library;
        bool isOpenMpi = NativeLibrary.TryGetExport(library, "ompi_mpi_comm_world", out _);
        (World, Null) = (Constant("ompi_mpi_comm_world", 0x44000000), Constant("ompi_mpi_comm_null", 0x04000000));
        (_byte, _int) = (Constant("ompi_mpi_byte", 0x4c00010d), Constant("ompi_mpi_int", 0x4c000405));
        _minimum = Constant("ompi_mpi_op_min", 0x58000002);
        (_send, _receive, _test) = (Export("MPI_Isend"), Export("MPI_Irecv"), Export("MPI_Test"));
        (_reduce, _broadcast, _finalized) = (Export("MPI_Iallreduce"), Export("MPI_Ibcast"), Export("MPI_Finalized"));

        nint Constant(string symbol, int value) => isOpenMpi ? Export(symbol) : value;
    }

    /// <exception cref="DllNotFoundException">There is no MPI library.</exception>
    public static MpiLibrary Current => _loaded.Value;

    public nint World { get; }

    public nint Null { get; }

    public bool HasStarted => Flag(Export("MPI_Initialized"));

    public bool HasEnded => Flag(_finalized);

    public void Start()
    {
        int provided;
        Check(((delegate* unmanaged<void*, void*, int, int*, int>)Export("MPI_Init_thread"))(null, null, Serialized, &provided));
    }

    public void End() => Check(((delegate* unmanaged<int>)Export("MPI_Finalize"))());

    public int Rank(nint communicator) => Query("MPI_Comm_rank", communicator);

    public int Size(nint communicator) => Query("MPI_Comm_size", communicator);

    public bool IsIntercommunicator(nint communicator) => Query("MPI_Comm_test_inter", communicator) != 0;

    public nint Duplicate(nint communicator)
    {
        nint copy = 0;
        Check(((delegate* unmanaged<nint, nint*, int>)Export("MPI_Comm_dup"))(communicator, &copy));
        return copy;
    }

    public nint Split(nint communicator, int color)
    {
        nint part = 0;
        Check(((delegate* unmanaged<nint, int, int, nint*, int>)Export("MPI_Comm_split"))(communicator, color, 0, &part));
        return part;
    }

    public void Free(nint communicator) => Check(((delegate* unmanaged<nint*, int>)Export("MPI_Comm_free"))(&communicator));

    /// <summary>Starts a send or a receive, and returns its request.</summary>
    public nint Post(bool sends, byte* start, int bytes, int peer, int tag, nint communicator)
    {
        nint request = 0;
        var post = (delegate* unmanaged<byte*, int, nint, int, int, nint, nint*, int>)(sends ? _send : _receive);
        Check(post(start, bytes, _byte, peer, tag, communicator, &request));
        return request;
    }

    /// <summary>MPI's own waits spin, and starve the awaited rank wherever there are more ranks and threads than cores.</summary>
    public void Wait(nint request)
    {
        long* status = stackalloc long[StatusBytes / sizeof(long)];
        for (int isDone = 0, tests = 0; isDone == 0; tests++)
        {
            if (tests >= TestsBeforeYielding)
            {
                Thread.Yield();
                tests = 0;
            }

            Check(((delegate* unmanaged<nint*, int*, long*, int>)_test)(&request, &isDone, status));
        }
    }

    public void Minimum(int* own, int* least, int count, nint communicator)
    {
        nint request = 0;
        var reduce = (delegate* unmanaged<int*, int*, int, nint, nint, nint, nint*, int>)_reduce;
        Check(reduce(own, least, count, _int, _minimum, communicator, &request));
        Wait(request);
    }

    public void Broadcast(void* start, int bytes, int root, nint communicator)
    {
        nint request = 0;
        var broadcast = (delegate* unmanaged<void*, int, nint, int, nint, nint*, int>)_broadcast;
        Check(broadcast(start, bytes, _byte, root, communicator, &request));
        Wait(request);
    }

    /// <summary>
    /// A library that is not the launcher's would start each process as a world of its own, so Open MPI's launcher gets no other.
    /// </summary>
    private static nint Load()
    {
        if (!Environment.Is64BitProcess || !BitConverter.IsLittleEndian)
        {
            throw new PlatformNotSupportedException("Distributed plans need a 64-bit little-endian process.");
        }

        string[] openMpi = ["libmpi.so.40", "libmpi.40.dylib"];
        string[] names = Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } chosen ? [chosen]
            : Environment.GetEnvironmentVariable("OMPI_COMM_WORLD_SIZE") is not null ? openMpi
            : ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib", "msmpi.dll", .. openMpi];
        foreach (string name in names)
        {
            if (NativeLibrary.TryLoad(name, out nint library))
            {
                return library;
            }
        }

        throw new DllNotFoundException(
            $"No MPI library could be loaded as {string.Join(" or ", names)}. "
                + $"Install MPICH or Open MPI, or set {Variable} to the library's path.");
    }

    private static void Check(int code)
    {
        if (code != 0)
        {
            throw new InvalidOperationException(Invariant($"MPI failed with error code {code}."));
        }
    }

    private static bool Flag(nint function)
    {
        int flag;
        Check(((delegate* unmanaged<int*, int>)function)(&flag));
        return flag != 0;
    }

    private nint Export(string name) => NativeLibrary.GetExport(_library, name);

    private int Query(string name, nint communicator)
    {
        int value;
        Check(((delegate* unmanaged<nint, int*, int>)Export(name))(communicator, &value));
        return value;
    }
}
