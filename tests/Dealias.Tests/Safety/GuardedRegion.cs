using System.ComponentModel;
using System.Runtime.InteropServices;

namespace Dealias.Tests.Safety;

/// <summary>
/// Whole pages between two that fault when they are touched. While it is not in use, every byte is 0xFF, which reads as NaN.
/// </summary>
internal readonly unsafe partial record struct GuardedRegion(nint Start, nint Bytes)
{
    public const byte Filler = 0xFF;

    private const int NoAccess = 0;
    private const int ReadAndWrite = 3;
    private const int Private = 2;

    // Windows' MEM_COMMIT, MEM_RESERVE, MEM_RELEASE, PAGE_NOACCESS and PAGE_READWRITE.
    private const int Commit = 0x1000, Reserve = 0x2000, Release = 0x8000, PageNoAccess = 1, PageReadWrite = 4;

    /// <summary>Regions up to this size are used again, which saves the system calls.</summary>
    private const int LargestKept = 512 * 1024;

    private static readonly Dictionary<nint, Stack<GuardedRegion>> _idle = [];
    private static readonly int _page = Environment.SystemPageSize;

    private static int Anonymous => OperatingSystem.IsLinux() ? 0x20 : 0x1000;

    public static GuardedRegion Rent(long leastBytes)
    {
        nint bytes = (nint)((Math.Max(leastBytes, 1) + _page - 1) / _page * _page);
        lock (_idle)
        {
            if (_idle.TryGetValue(bytes, out Stack<GuardedRegion>? regions) && regions.TryPop(out GuardedRegion region))
            {
                return region;
            }
        }

        nint mapping = OperatingSystem.IsWindows()
            ? VirtualAlloc(0, bytes + (2 * _page), Reserve, PageNoAccess)
            : Map(0, bytes + (2 * _page), NoAccess, Private | Anonymous, -1, 0);
        Require(mapping > 0 && (OperatingSystem.IsWindows()
            ? VirtualAlloc(mapping + _page, bytes, Commit, PageReadWrite) != 0
            : Protect(mapping + _page, bytes, ReadAndWrite) == 0));
        NativeMemory.Fill((void*)(mapping + _page), (nuint)bytes, Filler);
        return new GuardedRegion(mapping + _page, bytes);
    }

    /// <summary>Gives the region back, and tells whether all of it outside a block was left alone.</summary>
    public bool Return(nint block, long blockBytes)
    {
        NativeMemory.Fill((void*)block, (nuint)blockBytes, Filler);
        nint end = block + (nint)blockBytes;
        bool isIntact = IsFilled(Start, block) && IsFilled(end, Start + Bytes);
        if (Bytes > LargestKept || !isIntact)
        {
            Require(OperatingSystem.IsWindows() ? VirtualFree(Start - _page, 0, Release) != 0 : Unmap(Start - _page, Bytes + (2 * _page)) == 0);
            return isIntact;
        }

        lock (_idle)
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(_idle, Bytes, out _) ??= new()).Push(this);
        }

        return true;
    }

    private static bool IsFilled(nint start, nint end) => !new Span<byte>((void*)start, (int)(end - start)).ContainsAnyExcept(Filler);

    private static void Require(bool succeeded)
    {
        if (!succeeded)
        {
            throw new Win32Exception(Marshal.GetLastPInvokeError());
        }
    }

    [LibraryImport("libc", EntryPoint = "mmap", SetLastError = true)]
    private static partial nint Map(nint address, nint bytes, int protection, int flags, int file, nint offset);

    [LibraryImport("libc", EntryPoint = "mprotect", SetLastError = true)]
    private static partial int Protect(nint address, nint bytes, int protection);

    [LibraryImport("libc", EntryPoint = "munmap", SetLastError = true)]
    private static partial int Unmap(nint address, nint bytes);

    [LibraryImport("kernel32", SetLastError = true)]
    private static partial nint VirtualAlloc(nint address, nint bytes, int kind, int protection);

    [LibraryImport("kernel32", SetLastError = true)]
    private static partial int VirtualFree(nint address, nint bytes, int kind);
}
