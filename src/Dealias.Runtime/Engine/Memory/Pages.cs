using System.Runtime.InteropServices;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>Large buffers on Linux, straight from the kernel, so that the process holds just their size, and nothing once they are freed.</summary>
/// <remarks>
/// Passes stride across many pages at once, and small pages make them miss in the translation buffers. So a buffer starts on a huge page,
/// and asks for those. What is left at its end takes small ones.
/// </remarks>
internal static partial class Pages
{
    /// <summary>The C library's heap would keep much of what is freed at this size and above.</summary>
    private const int LeastBytes = 256 << 10;

    private const int HugePage = 2 << 20;
    private const int ReadAndWrite = 3, PrivateAndAnonymous = 0x22, AdviseHugePages = 14;

    private static readonly bool _areAvailable = OperatingSystem.IsLinux() && CanCall();

    public static bool Serve(long bytes) => bytes >= LeastBytes && _areAvailable;

    /// <summary>Returns 0 if there is no room.</summary>
    public static nint Map(long bytes)
    {
        (nint size, nint spare) = (Whole(bytes), bytes < HugePage ? 0 : HugePage);
        nint mapped = MemoryMap(0, size + spare, ReadAndWrite, PrivateAndAnonymous, -1, 0);
        if (mapped == -1 || spare == 0)
        {
            return mapped == -1 ? 0 : mapped;
        }

        // These calls can only fail to save something: address space, or time.
        nint start = (mapped + HugePage - 1) & -HugePage;
        _ = start == mapped ? 0 : MemoryUnmap(mapped, start - mapped);
        _ = MemoryUnmap(start + size, mapped + spare - start);
        _ = MemoryAdvise(start, size, AdviseHugePages);
        return start;
    }

    public static void Unmap(nint start, long bytes) => _ = MemoryUnmap(start, Whole(bytes));

    private static nint Whole(long bytes) => (nint)Integers.RoundUp(bytes, Environment.SystemPageSize);

    private static bool CanCall()
    {
        try
        {
            _ = MemoryAdvise(0, 0, 0);
            return true;
        }
        catch (Exception error) when (error is DllNotFoundException or EntryPointNotFoundException)
        {
            return false;
        }
    }

    [LibraryImport("libc", EntryPoint = "mmap")]
    private static partial nint MemoryMap(nint start, nint size, int protection, int flags, int file, nint offset);

    [LibraryImport("libc", EntryPoint = "munmap")]
    private static partial int MemoryUnmap(nint start, nint size);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int MemoryAdvise(nint start, nint size, int advice);
}
