using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace Dealias.Mpi;

/// <summary>The calls of the system's MPI that the plans need. They take turns, so two threads are never in MPI at once.</summary>
/// <remarks>
/// A handle is a pointer in Open MPI, and an int in MPICH and its relatives. Both are held in a nint: on a 64-bit little-endian machine,
/// an int argument is the low half of its slot, and an int result lands in the low half of a zeroed one.
/// </remarks>
internal sealed unsafe class MpiLibrary
{
    /// <summary>More than any library's MPI_Status takes.</summary>
    private const int StatusBytes = 64;

    /// <summary>More than any library's MPI_MAX_ERROR_STRING.</summary>
    private const int MessageBytes = 4096;

    /// <summary>A few microseconds, within which a rank that is running has usually answered.</summary>
    private const int TestsBeforeYielding = 64;

    private static readonly Lazy<MpiLibrary> _loaded = new(() => new MpiLibrary(MpiLocator.Load()));

    private readonly Lock _turn = new();
    private readonly nint _library;
    private readonly bool _isOpenMpi;
    private readonly nint _byte;
    private readonly nint _int;
    private readonly nint _minimum;
    private readonly nint _errorsReturn;
    private readonly nint _send;
    private readonly nint _receive;
    private readonly nint _test;
    private readonly nint _reduce;
    private readonly nint _broadcast;
    private readonly nint _gather;
    private readonly nint _finalized;
    private readonly nint _isMain;
    private ThreadLevel? _level;

    private MpiLibrary(nint library)
    {
        (_library, _isOpenMpi) = (library, NativeLibrary.TryGetExport(library, "ompi_mpi_comm_world", out _));
        (World, Null) = (Constant("ompi_mpi_comm_world", 0x44000000), Constant("ompi_mpi_comm_null", 0x04000000));
        (_byte, _int) = (Constant("ompi_mpi_byte", 0x4c00010d), Constant("ompi_mpi_int", 0x4c000405));
        (_minimum, _errorsReturn) = (Constant("ompi_mpi_op_min", 0x58000002), Constant("ompi_mpi_errors_return", 0x54000001));
        (_send, _receive, _test) = (Export("MPI_Isend"), Export("MPI_Irecv"), Export("MPI_Test"));
        (_reduce, _broadcast, _gather) = (Export("MPI_Iallreduce"), Export("MPI_Ibcast"), Export("MPI_Iallgather"));
        (_finalized, _isMain) = (Export("MPI_Finalized"), Export("MPI_Is_thread_main"));

        nint Constant(string symbol, int value) => _isOpenMpi ? Export(symbol) : value;
    }

    /// <exception cref="DllNotFoundException">There is no MPI library.</exception>
    public static MpiLibrary Current => _loaded.Value;

    public nint World { get; }

    public nint Null { get; }

    public bool HasStarted => Ask(Export("MPI_Initialized")) != 0;

    public bool HasEnded => Ask(_finalized) != 0;

    /// <summary>What MPI really provides, whoever started it.</summary>
    public ThreadLevel Level => _level ??= (ThreadLevel)Ask(Export("MPI_Query_thread"));

    /// <summary>The error that a message met, if one did. The ranks are then out of step for good.</summary>
    public Exception? Failure { get; private set; }

    public void Start(ThreadLevel level = ThreadLevel.Serialized)
    {
        int provided;
        Check(((delegate* unmanaged<void*, void*, ThreadLevel, int*, int>)Export("MPI_Init_thread"))(null, null, level, &provided));
    }

    public void End() => Check(((delegate* unmanaged<int>)Export("MPI_Finalize"))());

    [DoesNotReturn]
    public void Abort(int status)
    {
        _ = ((delegate* unmanaged<nint, int, int>)Export("MPI_Abort"))(World, status);
        Environment.Exit(status);
    }

    /// <summary>Throws unless this thread may call MPI.</summary>
    public void CheckThread()
    {
        if (Level < ThreadLevel.Serialized && Ask(_isMain) == 0)
        {
            throw new InvalidOperationException(
                $"MPI provides only MPI_THREAD_{Level.ToString().ToUpperInvariant()}, so only the thread that initialized it may call it. "
                    + "Call from that thread, or initialize MPI with MPI_THREAD_SERIALIZED.");
        }
    }

    /// <summary>A handle as a program gets it by widening C's. MPICH's are often negative.</summary>
    public nint Widened(nint handle) => _isOpenMpi ? handle : (int)handle;

    public int Rank(nint communicator) => Query("MPI_Comm_rank", communicator);

    public int Size(nint communicator) => Query("MPI_Comm_size", communicator);

    /// <summary>It is the world's handler that hears of a handle which is no communicator.</summary>
    public bool IsIntercommunicator(nint communicator) => Returning(World, _ => Query("MPI_Comm_test_inter", communicator)) != 0;

    /// <summary>A copy, on which errors are returned.</summary>
    public nint Duplicate(nint communicator) => Returning(communicator, _ =>
    {
        nint copy = 0;
        Check(((delegate* unmanaged<nint, nint*, int>)Export("MPI_Comm_dup"))(communicator, &copy));
        return copy;
    });

    /// <summary>A part, with the error handler of the whole, since the caller may use it too.</summary>
    public nint Split(nint communicator, int color) => Returning(communicator, handler =>
    {
        nint part = 0;
        Check(((delegate* unmanaged<nint, int, int, nint*, int>)Export("MPI_Comm_split"))(communicator, color, 0, &part));
        SetHandler(part, handler);
        return part;
    });

    public void Free(nint communicator)
    {
        using Lock.Scope turn = _turn.EnterScope();
        Check(((delegate* unmanaged<nint*, int>)Export("MPI_Comm_free"))(&communicator));
    }

    /// <summary>Starts a send or a receive, and returns its request.</summary>
    public nint Post(bool sends, byte* start, int bytes, int peer, int tag, nint communicator)
    {
        using Lock.Scope turn = _turn.EnterScope();
        nint request = 0;
        var post = (delegate* unmanaged<byte*, int, nint, int, int, nint, nint*, int>)(sends ? _send : _receive);
        CheckMessage(post(start, bytes, _byte, peer, tag, communicator, &request));
        return request;
    }

    public nint Minimum(int* own, int* least, int count, nint communicator)
    {
        using Lock.Scope turn = _turn.EnterScope();
        nint request = 0;
        CheckMessage(((delegate* unmanaged<int*, int*, int, nint, nint, nint, nint*, int>)_reduce)(own, least, count, _int, _minimum, communicator, &request));
        return request;
    }

    public nint Broadcast(void* start, int bytes, int root, nint communicator)
    {
        using Lock.Scope turn = _turn.EnterScope();
        nint request = 0;
        CheckMessage(((delegate* unmanaged<void*, int, nint, int, nint, nint*, int>)_broadcast)(start, bytes, _byte, root, communicator, &request));
        return request;
    }

    /// <summary>Starts to give every rank some bytes of each.</summary>
    public nint Gather(void* own, void* all, int bytes, nint communicator)
    {
        using Lock.Scope turn = _turn.EnterScope();
        nint request = 0;
        var gather = (delegate* unmanaged<void*, int, nint, void*, int, nint, nint, nint*, int>)_gather;
        CheckMessage(gather(own, bytes, _byte, all, bytes, _byte, communicator, &request));
        return request;
    }

    /// <summary>MPI's own waits spin, and starve the awaited rank wherever there are more ranks and threads than cores.</summary>
    /// <returns>Whether the request ended in time. If not, it still uses its memory.</returns>
    public bool Wait(nint request, TimeSpan? patience = null)
    {
        long* status = stackalloc long[StatusBytes / sizeof(long)];
        for (long start = Stopwatch.GetTimestamp(); patience is null || Stopwatch.GetElapsedTime(start) < patience; Thread.Yield())
        {
            using Lock.Scope turn = _turn.EnterScope();
            for (int isDone, tests = 0; tests < TestsBeforeYielding; tests++)
            {
                CheckMessage(((delegate* unmanaged<nint*, int*, long*, int>)_test)(&request, &isDone, status));
                if (isDone != 0)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Has errors on a communicator returned for a while, and then gives it back its own handler.</summary>
    private nint Returning(nint communicator, Func<nint, nint> call)
    {
        using Lock.Scope turn = _turn.EnterScope();
        nint handler = 0;
        Check(((delegate* unmanaged<nint, nint*, int>)Export("MPI_Comm_get_errhandler"))(communicator, &handler));
        SetHandler(communicator, _errorsReturn);
        try
        {
            return call(handler);
        }
        finally
        {
            SetHandler(communicator, handler);
            Check(((delegate* unmanaged<nint*, int>)Export("MPI_Errhandler_free"))(&handler));
        }
    }

    private void SetHandler(nint communicator, nint handler) =>
        Check(((delegate* unmanaged<nint, nint, int>)Export("MPI_Comm_set_errhandler"))(communicator, handler));

    private void Check(int code)
    {
        if (code != 0)
        {
            throw Error(code);
        }
    }

    private void CheckMessage(int code)
    {
        if (code != 0)
        {
            throw Failure = Error(code);
        }
    }

    private InvalidOperationException Error(int code)
    {
        byte* text = stackalloc byte[MessageBytes];
        int length;
        bool isKnown = ((delegate* unmanaged<int, byte*, int*, int>)Export("MPI_Error_string"))(code, text, &length) == 0;
        return new(Invariant($"MPI failed with error code {code}: {(isKnown ? Marshal.PtrToStringUTF8((nint)text, length) : "it has no text")}"));
    }

    private int Ask(nint function)
    {
        int value;
        Check(((delegate* unmanaged<int*, int>)function)(&value));
        return value;
    }

    private nint Export(string name) => NativeLibrary.GetExport(_library, name);

    private int Query(string name, nint communicator)
    {
        using Lock.Scope turn = _turn.EnterScope();
        int value;
        Check(((delegate* unmanaged<nint, int*, int>)Export(name))(communicator, &value));
        return value;
    }
}

/// <summary>The values of MPI_THREAD_SINGLE and the rest, which are the same in MPICH and Open MPI.</summary>
internal enum ThreadLevel
{
    Single,
    Funneled,
    Serialized,
    Multiple,
}
