namespace Dealias.Mpi;

/// <summary>The ranks that a distributed plan runs on: an MPI communicator.</summary>
/// <remarks>
/// Making one, splitting it and disposing it are collective: every rank must do so, in the same order. Plans send their messages on a
/// private duplicate, so they never meet the caller's. Use MPI from one thread of a process at a time.
/// </remarks>
public sealed class MpiCommunicator : IDisposable
{
    private readonly Action? _release;

    private MpiCommunicator(nint handle, Action? release) =>
        (Handle, _release, Channel) = (handle, release, new Channel(MpiLibrary.Current, handle));

    /// <summary>This process's number, from 0.</summary>
    public int Rank => Channel.Rank;

    /// <summary>The number of ranks.</summary>
    public int Size => Channel.Size;

    /// <summary>The <c>MPI_Comm</c>, for the caller's own calls to MPI.</summary>
    public nint Handle { get; }

    internal Channel Channel { get; }

    /// <summary>All the ranks of the job. If MPI has not been initialized, this does so, and disposing the result finalizes it.</summary>
    /// <returns><c>MPI_COMM_WORLD</c>.</returns>
    /// <exception cref="DllNotFoundException">There is no MPI library.</exception>
    /// <exception cref="InvalidOperationException">MPI has been finalized.</exception>
    public static MpiCommunicator OpenWorld()
    {
        MpiLibrary library = MpiLibrary.Current;
        if (library.HasStarted)
        {
            return FromHandle(library.World);
        }

        library.Start();
        return new MpiCommunicator(library.World, library.End);
    }

    /// <summary>A communicator that other code has made, through the same MPI library. Disposing the result does not free it.</summary>
    /// <param name="handle">Its <c>MPI_Comm</c>, as C holds it: an int in MPICH, and a pointer in Open MPI.</param>
    /// <returns>The communicator.</returns>
    /// <exception cref="ArgumentException">The handle is 0, <c>MPI_COMM_NULL</c> or an intercommunicator.</exception>
    /// <exception cref="DllNotFoundException">There is no MPI library.</exception>
    /// <exception cref="InvalidOperationException">MPI has not been initialized, or has been finalized.</exception>
    public static MpiCommunicator FromHandle(nint handle)
    {
        MpiLibrary library = MpiLibrary.Current;
        return library.HasEnded ? throw new InvalidOperationException("MPI has been finalized, and a process cannot start it again.")
            : !library.HasStarted ? throw new InvalidOperationException(
                "MPI has not been initialized. If other code has done so, set DEALIAS_MPI_LIBRARY to the library that it uses.")
            : handle == 0 || handle == library.Null || library.IsIntercommunicator(handle)
                ? throw new ArgumentException(
                    "The handle is null or an intercommunicator, but it should be an intracommunicator.", nameof(handle))
            : new MpiCommunicator(handle, null);
    }

    /// <summary>Parts the ranks into groups, as <c>MPI_Comm_split</c> does. They keep their order.</summary>
    /// <param name="color">This rank's group: any number from 0 up.</param>
    /// <returns>The ranks that gave the same color.</returns>
    /// <exception cref="ArgumentException">Some rank's color is negative.</exception>
    /// <exception cref="ObjectDisposedException">This communicator has been disposed.</exception>
    public MpiCommunicator Split(int color)
    {
        lock (Channel.Gate)
        {
            Channel.CheckOpen();
            Channel.Agree(color < 0 ? new ArgumentOutOfRangeException(nameof(color), color, "The color should be at least 0.") : null);
            nint part = MpiLibrary.Current.Split(Handle, color);
            return new MpiCommunicator(part, () => MpiLibrary.Current.Free(part));
        }
    }

    /// <summary>Frees what this object made. Its plans can no longer be called.</summary>
    public void Dispose()
    {
        lock (Channel.Gate)
        {
            if (!Channel.IsClosed)
            {
                Channel.Close();
                if (!MpiLibrary.Current.HasEnded)
                {
                    _release?.Invoke();
                }
            }
        }
    }
}
