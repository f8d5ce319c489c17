namespace Dealias.Engine;

/// <summary>Where the rows of a patch's input or output lie. Pitches count scalars.</summary>
internal unsafe struct PatchMemory<T>(T* start, long planePitch, long rowPitch)
    where T : unmanaged
{
    public T* Start = start;
    public nint PlanePitch = (nint)planePitch;
    public nint RowPitch = (nint)rowPitch;

    public readonly T* Row(long plane, long row) => Start + (plane * PlanePitch) + (row * RowPitch);
}
