using System.Runtime.ExceptionServices;
using static System.FormattableString;

namespace Dealias.Mpi;

/// <summary>A private duplicate of the caller's communicator, on which the ranks exchange rows and agree on what has gone wrong.</summary>
internal sealed unsafe class Channel(MpiLibrary library, nint original)
{
    private readonly nint _handle = library.Duplicate(original);
    private double[]? _values;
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

    public Shuffle Shuffle => field ??= new Shuffle(this);

    /// <summary>A number that the same plan or prepared kernel has on every rank, since they are made collectively.</summary>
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
        library.Wait(library.Minimum(&value, &least, 1, _handle));
        return least;
    }

    /// <summary>Every rank's value, until the next call. Unlike MPI's reductions, that gives all ranks the same bits, and keeps a NaN.</summary>
    public ReadOnlySpan<double> Share(double value)
    {
        fixed (double* all = _values ??= new double[Size])
        {
            library.Wait(library.Gather(&value, all, sizeof(double), _handle));
        }

        return _values;
    }

    public TValue Broadcast<TValue>(TValue value, int root)
        where TValue : unmanaged
    {
        library.Wait(library.Broadcast(&value, sizeof(TValue), root, _handle));
        return value;
    }

    public string BroadcastText(string text, int root)
    {
        int length = Broadcast(text.Length, root);
        char[] characters = Rank == root ? text.ToCharArray() : new char[length];
        fixed (char* start = characters)
        {
            library.Wait(library.Broadcast(start, length * sizeof(char), root, _handle));
        }

        return new string(characters);
    }

    /// <summary>Does some work that sends nothing, and throws on every rank if it throws on any. The others then dispose of their results.</summary>
    public TResult Together<TResult>(Func<TResult> work, Collective step = Collective.Continue, int subject = 0)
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
            Agree(fault, step, subject);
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
    /// <param name="step">What this rank is about to do.</param>
    /// <param name="subject">The number of the plan that it does it with, or another that must be the same on every rank.</param>
    public void Agree(Exception? fault, Collective step = Collective.Continue, int subject = 0)
    {
        Ballot own = new(fault is null ? Size : Rank, step, subject), least;
        library.Wait(library.Minimum((int*)&own, (int*)&least, Ballot.Count, _handle));
        if (least.Step == Collective.Dispose)
        {
            // The rank that left is ending the job, and an exception here would only bury its own.
            Thread.Sleep(TimeSpan.FromSeconds(5));
            Departure.Fail(library, "another has disposed the communicator that it was calling");
        }

        int culprit = least.Culprit;
        if (culprit < Size)
        {
            bool isArgument = Broadcast(fault is ArgumentException, culprit);
            string message = Invariant($"Rank {culprit} failed: {BroadcastText(fault?.Message ?? "", culprit)}");
            ExceptionDispatchInfo.Throw(fault ?? (isArgument ? new ArgumentException(message) : new InvalidOperationException(message)));
        }

        if (least.Step != least.LastStep || !least.HasOneSubject)
        {
            throw new InvalidOperationException(
                (least.Step != least.LastStep ? $"The ranks are at different calls, {Name(least.Step)} and {Name(least.LastStep)}"
                    : step is Collective.Gather or Collective.Scatter ? "The ranks name different roots, arrays or element types"
                    : "The ranks are at different plans")
                    + ", but all should make the same calls in the same order.");
        }

        static string Name(Collective step) => step == Collective.Continue ? "planning" : step.ToString();
    }

    /// <summary>Takes the gate, or throws if messages can no longer be sent. No other rank can then be told.</summary>
    public Lock.Scope Enter()
    {
        Lock.Scope scope = Gate.EnterScope();
        try
        {
            ObjectDisposedException.ThrowIf(IsClosed, typeof(MpiCommunicator));
            if (library.HasEnded || library.Failure is not null)
            {
                throw new InvalidOperationException(
                    $"MPI has {(library.HasEnded ? "been finalized" : "failed")}, so its communicators can no longer be used.", library.Failure);
            }

            library.CheckThread();
            return scope;
        }
        catch
        {
            scope.Dispose();
            throw;
        }
    }

    /// <summary>Leaves together with the other ranks, or ends the job.</summary>
    public void Close()
    {
        IsClosed = true;
        if (library.HasEnded)
        {
            return;
        }

        Ballot own = new(Size, Collective.Dispose, 0), least = default;
        string? cause = library.Failure is not null ? "MPI has failed"
            : !library.Wait(library.Minimum((int*)&own, (int*)&least, Ballot.Count, _handle), Departure.Patience)
                ? "an exception is disposing its communicator, and the other ranks do not follow"
            : least.LastStep != Collective.Dispose ? "it has disposed a communicator on which another rank is in a call"
            : null;
        if (cause is not null)
        {
            Departure.Fail(library, cause);
        }

        library.Free(_handle);
    }

    /// <summary>What a rank says, as ints. The least of a complement is the complement of the greatest.</summary>
    private readonly struct Ballot(int culprit, Collective step, int subject)
    {
        public const int Count = 5;

        private readonly int _notStep = ~(int)step;
        private readonly int _subject = subject;
        private readonly int _notSubject = ~subject;

        public int Culprit { get; } = culprit;

        public Collective Step { get; } = step;

        public Collective LastStep => (Collective)~_notStep;

        public bool HasOneSubject => _subject == ~_notSubject;
    }
}
