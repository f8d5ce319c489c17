namespace Dealias.Scheduling;

/// <summary>Background threads that join runs as guests. They start on first need, and last as long as the process.</summary>
/// <remarks>
/// A pool has one worker fewer than the widest run so far had seats. Nested and concurrent runs share those workers, and add none.
/// </remarks>
internal sealed class WorkerPool
{
    private readonly Lock _growth = new();
    private int _workerCount;

    public WorkerPool() => Idle = new IdleWorkers(Board);

    /// <summary>The pool of every loop that names no other.</summary>
    public static WorkerPool Shared { get; } = new();

    public TeamBoard Board { get; } = new();

    public IdleWorkers Idle { get; }

    /// <summary>How many threads have been started.</summary>
    public int WorkerCount => Volatile.Read(ref _workerCount);

    /// <summary>Starts threads until there are at least <paramref name="count"/>.</summary>
    public void EnsureWorkers(int count)
    {
        if (WorkerCount >= count)
        {
            return;
        }

        lock (_growth)
        {
            while (_workerCount < count)
            {
                Start(_workerCount);
                Volatile.Write(ref _workerCount, _workerCount + 1);
            }
        }
    }

    private void Start(int worker)
    {
        Idle.Add(worker);

        // Unlike Start, UnsafeStart does not hand the thread the caller's ExecutionContext, which it would keep alive for good.
        new Thread(() => Serve(worker)) { IsBackground = true, Name = $"Dealias {worker + 1}" }.UnsafeStart();
    }

    private void Serve(int worker)
    {
        Team.PrepareThread();
        Idle.StartSearching();
        while (true)
        {
            if (!TryHelp(worker))
            {
                Idle.Sleep(worker);
            }
        }
    }

    // Polls the board for a short time, and works in the first team that admits this worker.
    private bool TryHelp(int worker)
    {
        var spin = SpinBudget.ForWorker();
        do
        {
            if (Board.Find() is { } team && team.TryJoin(worker, out int seat))
            {
                Idle.StopSearching();
                team.TakeAndWork(seat);

                // Counted before it leaves, so that a run that follows at once does not wake another worker in its place.
                Idle.StartSearching();
                team.Leave(seat);
                return true;
            }
        }
        while (Idle.MaySpin && spin.TrySpin());

        return false;
    }
}
