using System.Collections.Concurrent;

namespace Dealias.Native;

/// <summary>A handle is a number that is never given twice, so a stale one is found out, where a pointer would be followed.</summary>
internal static class Handles
{
    private static readonly ConcurrentDictionary<nint, Entry> _entries = new();

    /// <summary>A forked child starts a new engine, whose numbers must not be its parent's. Linux's process ids have 22 bits.</summary>
    private static long _last = (long)Environment.ProcessId << 40;

    public static nint Add(Entry entry)
    {
        nint handle = (nint)Interlocked.Increment(ref _last);
        _entries[handle] = entry;
        return handle;
    }

    public static Entry Find(nint handle) => _entries.TryGetValue(handle, out Entry? entry) ? entry : throw Unknown(handle);

    public static Entry Remove(nint handle) => _entries.TryRemove(handle, out Entry? entry) ? entry : throw Unknown(handle);

    public static ObjectDisposedException Refusal(string message) => new(null, message);

    private static ObjectDisposedException Unknown(nint handle) =>
        Refusal(handle == 0 ? "The handle is null." : "The handle has been destroyed, or was made before a fork, or is none. Make the plan again.");
}
