namespace Dealias.Scheduling;

/// <summary>The runs in progress on one pool, where idle threads look for work.</summary>
internal sealed class TeamBoard
{
    // More places than a pool has workers. A run that finds them all taken stays off the board, and its caller does it alone.
    private readonly Team?[] _places = new Team?[ParallelLoop.MaxThreads];

    // Places from here on have never been used, so a search stops here.
    private int _placesUsed;

    /// <summary>Shows a team, and returns what to pass to <see cref="Remove"/>.</summary>
    public int Post(Team team)
    {
        int place = 0;
        while (place < _places.Length && !TryOccupy(ref _places[place], team))
        {
            place++;
        }

        int needed = Math.Min(place + 1, _places.Length);
        for (int used = Volatile.Read(ref _placesUsed); used < needed; used = Volatile.Read(ref _placesUsed))
        {
            Interlocked.CompareExchange(ref _placesUsed, needed, used);
        }

        return place;
    }

    public void Remove(int place)
    {
        if (place < _places.Length)
        {
            Volatile.Write(ref _places[place], null);
        }
    }

    /// <summary>Finds a team that seems to want a guest: any, or only one whose run is nested in that of another.</summary>
    public Team? Find(Team? nestedIn = null)
    {
        // Acquire, here and below: the loads must not be hoisted out of the loop of a spinning thread.
        int used = Volatile.Read(ref _placesUsed);
        for (int place = 0; place < used; place++)
        {
            if (Volatile.Read(ref _places[place]) is { } team && (nestedIn is null || team.IsNestedIn(nestedIn)) && team.WantsGuest)
            {
                return team;
            }
        }

        return null;
    }

    private static bool TryOccupy(ref Team? place, Team team) =>
        place is null && Interlocked.CompareExchange(ref place, team, null) is null;
}
