using System.Runtime.ExceptionServices;
using static System.FormattableString;

namespace Dealias.Mpi;

/// <summary>A private duplicate of the caller's communicator, on which the ranks exchange rows and agree on what has gone wrong.</summary>
internal sealed unsafe class Channel(MpiLibrary library, nint original)
{
    private readonly nint _handle = library.Duplicate(original);
    private int _plans;

    public int Rank { get; } = library.Rank(original);

    public int Size { get; } = library.Size(original);

    /// <summary>MPI counts in int, so anything longer than this goes as several messages. It is the same on every rank.</summary>
    public int MessageBytes { get; set; } = 1 << 30;

    /// <summary>The bytes of data that this rank has handed to MPI.</summary>
    public long BytesSent { get; private set; }

    /// <summary>Is held throughout a collective operation.</summary>
    public Lock Gate { get; } = new();

    public bool IsClosed { get; private set; }

    /// <summary>A number that the same plan has on every rank, since plans are made collectively.</summary>
    public int NumberPlan() => ++_plans;

    /// <summary>Starts to send or to receive some bytes. Messages between two ranks with one tag arrive in order.</summary>
    public void Post(bool sends, void* start, long bytes, int peer, int tag, List<nint> requests)
    {
        for (long done = 0; done < bytes; done += MessageBytes)
        {
            int length = (int)Math.Min(MessageBytes, bytes - done);
            requests.Add(library.Post(sends, (byte*)start + done, length, peer, tag, _handle));
            BytesSent += sends ? length : 0;
        }
    }

    public void Wait(List<nint> requests)
    {
        foreach (nint request in requests)
        {
            library.Wait(request);
        }

        requests.Clear();
    }

    /// <summary>The least of the ranks' values.</summary>
    public int Minimum(int value)
    {
        int least;
        library.Minimum(&value, &least, 1, _handle);
        return least;
    }

    public TValue Broadcast<TValue>(TValue value, int root)
        where TValue : unmanaged
    {
        library.Broadcast(&value, sizeof(TValue), root, _handle);
        return value;
    }

    public string BroadcastText(string text, int root)
    {
        int length = Broadcast(text.Length, root);
        char[] characters = Rank == root ? text.ToCharArray() : new char[length];
        fixed (char* start = characters)
        {
            library.Broadcast(start, length * sizeof(char), root, _handle);
        }

        return new string(characters);
    }

    /// <summary>Does some work that sends nothing, and throws on every rank if it throws on any. The others then dispose of their results.</summary>
    public TResult Together<TResult>(Func<TResult> work)
    {
        (TResult result, Exception? fault) = (default!, null);
        try
        {
            result = work();
        }
        catch (Exception error)
        {
            fault = error;
        }

        try
        {
            Agree(fault);
            return result;
        }
        catch
        {
            (result as IDisposable)?.Dispose();
            throw;
        }
    }

    /// <summary>Returns only if no rank has a fault. One that has throws its own, and the others that of the first such rank.</summary>
    /// <param name="fault">This rank's fault, or null.</param>
    /// <param name="plan">The number of the plan that is being called, or 0.</param>
    public void Agree(Exception? fault, int plan = 0)
    {
        int* own = stackalloc int[] { fault is null ? Size : Rank, plan, -plan };
        int* least = stackalloc int[3];
        library.Minimum(own, least, 3, _handle);
        int culprit = least[0];
        if (culprit < Size)
        {
            bool isArgument = Broadcast(fault is ArgumentException, culprit);
            string message = Invariant($"Rank {culprit} failed: {BroadcastText(fault?.Message ?? "", culprit)}");
            ExceptionDispatchInfo.Throw(fault ?? (isArgument ? new ArgumentException(message) : new InvalidOperationException(message)));
        }

        if (least[1] != -least[2])
        {
            throw new InvalidOperationException(
                "The ranks are at different plans, but all should make and call their plans in the same order.");
        }
    }

    /// <summary>Throws unless messages can still be sent. No other rank can be told.</summary>
    public void CheckOpen()
    {
        ObjectDisposedException.ThrowIf(IsClosed, typeof(MpiCommunicator));
        if (library.HasEnded)
        {
            throw new InvalidOperationException("MPI has been finalized, so its communicators can no longer be used.");
        }
    }

    public void Close()
    {
        IsClosed = true;
        if (!library.HasEnded)
        {
            library.Free(_handle);
        }
    }
}
