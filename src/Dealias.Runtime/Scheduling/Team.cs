using System.Runtime.ExceptionServices;

namespace Dealias.Scheduling;

/// <summary>The workers of one loop's current run: the caller in seat 0, and the guests that have joined it.</summary>
/// <remarks>
/// <para>
/// A guest works until it finds no range, and so leaves an empty deque behind. The run is therefore over when the caller's deque is
/// empty and there is no guest. After an exception the workers still take ranges, but drop them, so the run ends in the same way.
/// </para>
/// <para>
/// No run deadlocks: the caller can do every index alone, and waits only for guests that are at work. While it waits it joins the runs
/// that are nested in its own, as a guest with a seat of that run. It joins no other, since its own run has to wait for the nested ones
/// anyway, and a stranger's could hold it up, or want a lock that it holds.
/// </para>
/// <para>Idle workers may hold on to a team. Between runs it refers to neither its loop nor an exception.</para>
/// </remarks>
internal sealed class Team(WorkerPool pool, int capacity)
{
    // The innermost run in which this thread is working.
    [ThreadStatic]
    private static Team? _current;

    private readonly Roster _roster = new(capacity);
    private readonly RangeSplitter _splitter = new(capacity);
    private readonly Sleeper _caller = new();
    private ParallelLoop? _loop;
    private volatile Team? _parent;
    private Exception? _failure;

    /// <summary>The most seats that a run of this team can have.</summary>
    public int Capacity => capacity;

    /// <summary>Whether a new guest would seem to find both a seat and a range.</summary>
    public bool WantsGuest => _roster.Vacancies > 0 && HasRanges;

    private bool HasRanges => _splitter.HasRanges(_roster.Seats);

    private bool NeedsCaller => !_roster.HasGuests || HasRanges || pool.Board.Find(nestedIn: this) is not null;

    /// <summary>Makes this thread's static storage, which the runtime would otherwise allocate during its first run.</summary>
    public static void PrepareThread() => _current = null;

    /// <summary>Does a whole run as its caller.</summary>
    public void Run(ParallelLoop body, int count, int seats)
    {
        pool.EnsureWorkers(seats - 1);
        _loop = body;
        _parent = _current;
        _roster.Open(seats);
        int place = pool.Board.Post(this);

        Work(new IndexRange(0, count), seat: 0, seats);
        while (!_roster.TryClose(seats))
        {
            WaitUntilNeeded();
            TakeAndWork(seat: 0);
            HelpNestedRun();
        }

        pool.Board.Remove(place);
        _loop = null;
        _parent = null;
        if (_failure is { } exception)
        {
            _failure = null;
            ExceptionDispatchInfo.Throw(exception);
        }
    }

    /// <inheritdoc cref="Roster.TryJoin"/>
    public bool TryJoin(int preference, out int seat) => _roster.TryJoin(preference, out seat);

    /// <summary>Executes indices in a seat that this thread holds, until it finds no more.</summary>
    public void TakeAndWork(int seat)
    {
        int seats = _roster.Seats;
        if (_splitter.TryTake(seat, seats, out IndexRange range))
        {
            Work(range, seat, seats);
        }
    }

    /// <summary>Ends a guest's stay.</summary>
    public void Leave(int seat)
    {
        if (_roster.Leave(seat))
        {
            _caller.TryWake();
        }
    }

    /// <summary>Whether this run started inside an index of <paramref name="outer"/>, at any depth. Certain only for a guest.</summary>
    public bool IsNestedIn(Team outer)
    {
        Team? team = _parent;
        while (team is not null && team != outer)
        {
            team = team._parent;
        }

        return team is not null;
    }

    private void Work(IndexRange range, int seat, int seats)
    {
        Team? outer = _current;
        _current = this;
        do
        {
            // Acquire: the load must not be hoisted out of the loop, or this worker would never see another's exception.
            if (Volatile.Read(ref _failure) is null)
            {
                Share(range, seat);
                Execute(range.Start, seat);
            }
        }
        while (_splitter.TryTake(seat, seats, out range));

        _current = outer;
    }

    private void Execute(int index, int seat)
    {
        try
        {
            _loop!.Execute(index, seat);
        }
        catch (Exception exception)
        {
            Interlocked.CompareExchange(ref _failure, exception, null);
        }
    }

    // Offers all of a range but its first index, and wakes threads that could take it.
    private void Share(IndexRange range, int seat)
    {
        if (range.Length == 1)
        {
            return;
        }

        _splitter.ShareAllButFirst(range, seat);

        // Store-load: the loads that look for sleepers must not move above the pushes. Pairs with the fence in Sleeper.Announce:
        // either this thread sees the sleeper, or the sleeper sees the ranges.
        Interlocked.MemoryBarrier();
        _caller.TryWake();

        int wanted = Math.Min(_roster.Vacancies, range.Length - 1);
        if (wanted > 0)
        {
            pool.Idle.Summon(wanted);
            for (Team? outer = _parent; outer is not null; outer = outer._parent)
            {
                outer._caller.TryWake();
            }
        }
    }

    private void WaitUntilNeeded()
    {
        var spin = SpinBudget.ForCaller();
        while (!NeedsCaller)
        {
            if (!spin.TrySpin())
            {
                _caller.Announce();
                if (NeedsCaller)
                {
                    _caller.TryWake();
                }

                _caller.Sleep();
                return;
            }
        }
    }

    private void HelpNestedRun()
    {
        if (_roster.HasGuests && pool.Board.Find(nestedIn: this) is { } nested && nested.TryJoin(preference: 0, out int seat))
        {
            // The team may have gone on to an unrelated run since it was found. Now that it has a guest, it cannot.
            if (nested.IsNestedIn(this))
            {
                nested.TakeAndWork(seat);
            }

            nested.Leave(seat);
        }
    }
}
