using System.Numerics;
using Dealias.Planning;

namespace Dealias.Engine;

/// <summary>One thread's place in a call.</summary>
internal sealed unsafe class Worker<T>(Call<T> call, int seat, T* stage)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly Pinned<T> _zeros = new(Blueprint.StageBytes / sizeof(T), Allocator.Default);

    /// <summary>Where <see cref="RoundedOutput{T}"/> adds up.</summary>
    public Room Sums { get; } = new();

    /// <summary>What the spare slots of a split read. Nothing writes it.</summary>
    public static T* Zeros => _zeros.Start;

    public Call<T> Call => call;

    /// <summary>Which of the call's threads this is. It picks the thread's scratch.</summary>
    public int Seat => seat;

    /// <summary>In a plan with a multiplier, the slices that this thread is working on, for each axis but the last.</summary>
    public SliceGang[] Slices { get; } = new SliceGang[2];

    /// <summary>Room for <see cref="Blueprint.StageBytes"/>, and the few bytes by which an array may be misaligned.</summary>
    public T* Stage => stage;

    /// <summary>What the spare slots of a merge write. Nothing uses what it holds.</summary>
    public T* Waste => stage + ((Blueprint.StageBytes + NativeBuffer.Alignment) / sizeof(T));
}
