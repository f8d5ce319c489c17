using System.Diagnostics.CodeAnalysis;

namespace Dealias.Mpi;

/// <summary>The ranks that a distributed plan runs on: an MPI communicator.</summary>
/// <remarks>
/// Making one, its methods but <see cref="Abort"/>, and disposing it are collective: every rank must do so, in the same order. Plans send
/// their messages on a private duplicate, so they never meet the caller's. An error of MPI's is an <see cref="InvalidOperationException"/>.
/// </remarks>
public sealed class MpiCommunicator : IDisposable
{
    private readonly Action? _release;

    private MpiCommunicator(nint handle, Action? release)
    {
        Departure.Watch();
        (Handle, _release, Channel) = (MpiLibrary.Current.Widened(handle), release, new Channel(MpiLibrary.Current, handle));
    }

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
        if (library.HasEnded || !library.HasStarted)
        {
            throw new InvalidOperationException(library.HasEnded
                ? "MPI has been finalized, and a process cannot start it again."
                : $"MPI has not been initialized. If other code has done so, set {MpiLocator.Variable} to the library that it uses.");
        }

        library.CheckThread();
        return handle == 0 || handle == library.Null || library.IsIntercommunicator(handle)
            ? throw new ArgumentException("The handle is null or an intercommunicator, but it should be an intracommunicator.", nameof(handle))
            : new MpiCommunicator(handle, null);
    }

    /// <summary>Parts the ranks into groups, as <c>MPI_Comm_split</c> does. They keep their order.</summary>
    /// <param name="color">This rank's group: any number from 0 up.</param>
    /// <returns>The ranks that gave the same color.</returns>
    /// <exception cref="ArgumentException">Some rank's color is negative.</exception>
    /// <exception cref="ObjectDisposedException">This communicator has been disposed.</exception>
    public MpiCommunicator Split(int color)
    {
        using Lock.Scope call = Channel.Enter();
        Channel.Agree(color < 0 ? new ArgumentOutOfRangeException(nameof(color), color, "The color should be at least 0.") : null, Collective.Split);
        nint part = MpiLibrary.Current.Split(Handle, color);
        try
        {
            return new MpiCommunicator(part, () => MpiLibrary.Current.Free(part));
        }
        catch (InvalidOperationException)
        {
            MpiLibrary.Current.Free(part);
            throw;
        }
    }

    /// <summary>Adds up a value of each rank, in the order of the ranks.</summary>
    /// <param name="value">This rank's value.</param>
    /// <returns>The sum, with the same bits on every rank.</returns>
    /// <exception cref="InvalidOperationException">Another rank is at another call.</exception>
    /// <exception cref="ObjectDisposedException">This communicator has been disposed.</exception>
    public double Sum(double value) => Reduce(value, Collective.Sum, static (sum, term) => sum + term);

    /// <summary>Finds the greatest of the ranks' values.</summary>
    /// <returns>The greatest, or NaN if any is NaN.</returns>
    /// <inheritdoc cref="Sum"/>
    public double Max(double value) => Reduce(value, Collective.Max, Math.Max);

    /// <summary>Joins the ranks' slabs into a whole array on one rank.</summary>
    /// <typeparam name="T">The type of the elements.</typeparam>
    /// <param name="slab">The slab, from a plan of this communicator.</param>
    /// <param name="part">This rank's elements.</param>
    /// <param name="whole">On the root, an array of <see cref="Slab.WholeShape"/>. The other ranks' is ignored, and may be empty.</param>
    /// <param name="root">The rank that has the whole array.</param>
    /// <exception cref="ArgumentException">On some rank, an array has the wrong length, the two overlap, or the slab or the root is not of these ranks.</exception>
    /// <exception cref="InvalidOperationException">Another rank is at another call, or names another root or array.</exception>
    /// <exception cref="ObjectDisposedException">This communicator has been disposed.</exception>
    public void Gather<T>(Slab slab, ReadOnlySpan<T> part, Span<T> whole, int root = 0)
        where T : unmanaged
    {
        using Lock.Scope call = Channel.Enter();
        Func<int, Patch> onRoot = Slab.AgreeOnWhole(Channel, Collective.Gather, slab, part, whole, root);
        Channel.Shuffle.Run(part, slab.PatchOf, whole, onRoot, slab.CellElements);
    }

    /// <summary>Cuts one rank's whole array into the ranks' slabs.</summary>
    /// <inheritdoc cref="Gather"/>
    public void Scatter<T>(Slab slab, ReadOnlySpan<T> whole, Span<T> part, int root = 0)
        where T : unmanaged
    {
        using Lock.Scope call = Channel.Enter();
        Func<int, Patch> onRoot = Slab.AgreeOnWhole(Channel, Collective.Scatter, slab, part, whole, root);
        Channel.Shuffle.Run(whole, onRoot, part, slab.PatchOf, slab.CellElements);
    }

    /// <summary>Ends every process of the job, as <c>MPI_Abort</c> does. One rank may call it alone.</summary>
    /// <param name="status">The job's exit status. One that a shell would take for success becomes 1.</param>
    [DoesNotReturn]
    [SuppressMessage("Performance", "CA1822", Justification = "Only a program that has a communicator has a job to end.")]
    public void Abort(int status = 1) => Departure.Abort(MpiLibrary.Current, status % 256 == 0 ? 1 : status);

    /// <summary>Frees what this object made, once every rank has come to do so. Its plans can no longer be called.</summary>
    /// <remarks>
    /// It ends the job with status 1, and prints this thread's last exception, if another rank is still in a call on this communicator, or if
    /// an exception is unwinding the stack and the others do not follow within 4 seconds.
    /// </remarks>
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

    private double Reduce(double value, Collective step, Func<double, double, double> combine)
    {
        using Lock.Scope call = Channel.Enter();
        Channel.Agree(null, step);
        ReadOnlySpan<double> values = Channel.Share(value);
        double result = values[0];
        foreach (double other in values[1..])
        {
            result = combine(result, other);
        }

        return result;
    }
}
