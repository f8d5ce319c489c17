namespace Dealias.Scheduling;

/// <summary>Who is in a run: it admits a bounded number of guests beside the caller, and gives each a slot of its own.</summary>
/// <remarks>
/// One word holds the run's number of slots (zero when closed) and its number of guests. Joining and closing both swap that word,
/// so no guest joins a closed run, and no run closes on a guest. A guest may find itself in a later run than the one it looked at.
/// That is harmless, since it reads what a run is about only after it has joined.
/// </remarks>
internal sealed class Roster(int capacity)
{
    private const int SlotsShift = 16;
    private const int GuestsMask = (1 << SlotsShift) - 1;

    private readonly PaddedInt[] _taken = new PaddedInt[capacity];
    private PaddedInt _word;

    /// <summary>The number of slots, the caller's among them, or zero between runs.</summary>
    public int Slots => Word >> SlotsShift;

    /// <summary>How many more guests may join. Negative between runs.</summary>
    public int Vacancies => VacanciesOf(Word);

    public bool HasGuests => (Word & GuestsMask) != 0;

    private int Word => Volatile.Read(ref _word.Value);

    // Release: the stores that describe the run, and those of its input, must not move below the store that lets guests in.
    public void Open(int slots) => Volatile.Write(ref _word.Value, slots << SlotsShift);

    // Full fence: the caller's loads of the results must not move above the swap, which shows that every guest has left.
    public bool TryClose(int slots) => Interlocked.CompareExchange(ref _word.Value, 0, slots << SlotsShift) == slots << SlotsShift;

    /// <summary>Joins the run, if it is open and has a vacancy.</summary>
    /// <param name="preference">Where the search for a slot starts. A thread that repeats it tends to find its scratch in cache.</param>
    /// <param name="slot">The guest's slot, never 0.</param>
    public bool TryJoin(int preference, out int slot)
    {
        for (int seen = Word; VacanciesOf(seen) > 0; seen = Word)
        {
            // Full fence: the guest's loads of the run must not move above the swap, or they could see the run before.
            if (Interlocked.CompareExchange(ref _word.Value, seen + 1, seen) == seen)
            {
                slot = TakeSlot(preference, guestSlots: (seen >> SlotsShift) - 1);
                return true;
            }
        }

        slot = 0;
        return false;
    }

    /// <summary>Gives a slot back, and returns whether that was the last guest.</summary>
    public bool Leave(int slot)
    {
        // Release: stores to the slot's scratch and deque must not move below the store that hands them to the next guest.
        Volatile.Write(ref _taken[slot].Value, 0);

        // Full fence: the guest's results must not move below the decrement, nor its look at a sleeping caller above it.
        return (Interlocked.Decrement(ref _word.Value) & GuestsMask) == 0;
    }

    private static int VacanciesOf(int word) => (word >> SlotsShift) - 1 - (word & GuestsMask);

    // A guest is counted before it takes a slot and until after it gives it back, so one is always free.
    private int TakeSlot(int preference, int guestSlots)
    {
        int slot = 1 + (preference % guestSlots);

        // Full fence: the use of the slot's scratch and deque must not move above the swap, into the previous guest's time.
        while (Interlocked.Exchange(ref _taken[slot].Value, 1) != 0)
        {
            slot = 1 + (slot % guestSlots);
        }

        return slot;
    }
}
