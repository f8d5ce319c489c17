using System.Numerics;
using System.Runtime.CompilerServices;

namespace Dealias.Streaming;

/// <summary>Brings new voices from any thread to the stream's, and fades to them. The stream never waits, allocates or frees.</summary>
/// <remarks>
/// A voice is <em>offered</em>, and replaces any that is still on offer. The stream takes it when no fade is running and every segment
/// starts a cycle. It then runs unheard for one cycle of the longest, after which its sums cover the whole past, and is faded in.
/// The voice that it replaces is freed by the next offer.
/// </remarks>
internal sealed unsafe class Handover<T>(Voice<T> first) : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly List<Voice<T>> _owned = [first];
    private Voice<T>? _offered;

    public Voice<T> Current { get; private set; } = first;

    public Voice<T>? Coming { get; private set; }

    /// <summary>The samples of the coming voice's fade that have been heard. It is negative until the fade starts.</summary>
    public long Faded { get; private set; }

    public void Offer(Voice<T> voice)
    {
        lock (_owned)
        {
            _owned.Add(voice);
            Interlocked.Exchange(ref _offered, voice)?.IsRetired = true;
            foreach (Voice<T> retired in _owned.FindAll(owned => owned.IsRetired))
            {
                _owned.Remove(retired);
                retired.Dispose();
            }
        }
    }

    /// <summary>Takes the voice on offer, if there is one and no fade is running.</summary>
    /// <param name="unheard">The samples until its fade starts.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(long unheard)
    {
        if (Coming is null && Volatile.Read(ref _offered) is not null)
        {
            (Coming, Faded) = (Interlocked.Exchange(ref _offered, null), -unheard);
        }
    }

    /// <summary>Moves the next samples of the current voice towards those of the coming one, whose fade has started.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Blend(T* current, T* coming, int count)
    {
        long length = Coming!.FadeLength;
        for (long index = 0, step = Faded + 1; index < count; index++, step++)
        {
            current[index] = step >= length ? coming[index] : current[index] + (T.CreateTruncating((double)step / length) * (coming[index] - current[index]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(int samples)
    {
        if (Coming is not null && (Faded += samples) >= Coming.FadeLength)
        {
            Promote();
        }
    }

    /// <summary>Goes to the newest voice at once.</summary>
    public void Skip()
    {
        Promote();
        Take(0);
        Promote();
    }

    public void Dispose() => _owned.ForEach(voice => voice.Dispose());

    private void Promote()
    {
        if (Coming is not null)
        {
            (Voice<T> old, Current, Coming) = (Current, Coming, null);
            old.IsRetired = true;
        }
    }
}
