namespace Dealias.Scheduling;

/// <summary>Who is in a run: it admits a bounded number of guests beside the caller, and gives each a seat of its own.</summary>
/// <remarks>
/// One word holds the run's number of seats (zero when closed) and its number of guests. Joining and closing both swap that word,
/// so no guest joins a closed run, and no run closes on a guest. A guest may find itself in a later run than the one it looked at.
/// That is harmless, since it reads what a run is about only after it has joined.
/// </remarks>
internal sealed class Roster(int capacity)
{
    private const int SeatsShift = 16;
    private const int GuestsMask = (1 << SeatsShift) - 1;

    private readonly PaddedInt[] _taken = new PaddedInt[capacity];
    private PaddedInt _word;

    /// <summary>The number of seats, the caller's among them, or zero between runs.</summary>
    public int Seats => Word >> SeatsShift;

    /// <summary>How many more guests may join. Negative between runs.</summary>
    public int Vacancies => VacanciesOf(Word);

    public bool HasGuests => (Word & GuestsMask) != 0;

    private int Word => Volatile.Read(ref _word.Value);

    // Release: the stores that describe the run, and those of its input, must not move below the store that lets guests in.
    public void Open(int seats) => Volatile.Write(ref _word.Value, seats << SeatsShift);

    // Full fence: the caller's loads of the results must not move above the swap, which shows that every guest has left.
    public bool TryClose(int seats) => Interlocked.CompareExchange(ref _word.Value, 0, seats << SeatsShift) == seats << SeatsShift;

    /// <summary>Joins the run, if it is open and has a vacancy.</summary>
    /// <param name="preference">Where the search for a seat starts. A thread that repeats it tends to find its scratch in cache.</param>
    /// <param name="seat">The guest's seat, never 0.</param>
    public bool TryJoin(int preference, out int seat)
    {
        for (int seen = Word; VacanciesOf(seen) > 0; seen = Word)
        {
            // Full fence: the guest's loads of the run must not move above the swap, or they could see the run before.
            if (Interlocked.CompareExchange(ref _word.Value, seen + 1, seen) == seen)
            {
                seat = TakeSeat(preference, guestSeats: (seen >> SeatsShift) - 1);
                return true;
            }
        }

        seat = 0;
        return false;
    }

    /// <summary>Gives a seat back, and returns whether that was the last guest.</summary>
    public bool Leave(int seat)
    {
        // Release: stores to the seat's scratch and deque must not move below the store that hands them to the next guest.
        Volatile.Write(ref _taken[seat].Value, 0);

        // Full fence: the guest's results must not move below the decrement, nor its look at a sleeping caller above it.
        return (Interlocked.Decrement(ref _word.Value) & GuestsMask) == 0;
    }

    private static int VacanciesOf(int word) => (word >> SeatsShift) - 1 - (word & GuestsMask);

    // A guest is counted before it takes a seat and until after it gives it back, so one is always free.
    private int TakeSeat(int preference, int guestSeats)
    {
        int seat = 1 + (preference % guestSeats);

        // Full fence: the use of the seat's scratch and deque must not move above the swap, into the previous guest's time.
        while (Interlocked.Exchange(ref _taken[seat].Value, 1) != 0)
        {
            seat = 1 + (seat % guestSeats);
        }

        return seat;
    }
}
