using System.Runtime.InteropServices;

namespace Dealias.Cli.Formats;

/// <summary>Replaces a file whole or not at all, by writing a temporary file beside it and renaming that.</summary>
internal sealed class AtomicFile : IDisposable
{
    private static readonly PosixSignal[] _interrupts = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];

    // Signals are handled on another thread. The lock keeps them from falling between a check and the creation or the rename.
    private readonly Lock _gate = new();
    private readonly string _target;
    private readonly string _temporary;
    private readonly PosixSignalRegistration[] _registrations;
    private bool _abandoned;

    private AtomicFile(string target)
    {
        _target = target;
        _temporary = Path.Join(Path.GetDirectoryName(target), $".dealias-{Guid.NewGuid():N}.tmp");
        _registrations = [.. _interrupts.Select(signal => PosixSignalRegistration.Create(signal, _ => Abandon()))];
    }

    /// <summary>Writes a file. If anything fails, or the process is interrupted, the old file stays and no other is left.</summary>
    /// <param name="path">The file, which may be an input. Windows needs its readers closed before the rename.</param>
    /// <param name="write">Fills the new file.</param>
    /// <exception cref="DataFileException">The system refused, as on a full disk.</exception>
    public static void Write(string path, Action<Stream> write) => Run(path, file =>
    {
        using (FileStream stream = file.Create())
        {
            write(stream);
            stream.Flush(flushToDisk: true);
        }

        file.Commit();
    });

    /// <summary>Fails as <see cref="Write"/> would at its start, and changes nothing. Call it before long work.</summary>
    public static void Probe(string path) => Run(path, file => file.Create().Dispose());

    public void Dispose()
    {
        Abandon();
        Array.ForEach(_registrations, registration => registration.Dispose());
    }

    private static void Run(string path, Action<AtomicFile> work) => DataFileException.Guard(path, "written", () =>
    {
        using var file = new AtomicFile(ReplaceableTarget(path));
        work(file);
    });

    /// <summary>Follows links, so that they survive, and refuses whatever a rename should not destroy.</summary>
    private static string ReplaceableTarget(string path)
    {
        var named = new FileInfo(path);
        string target = named.LinkTarget is null ? named.FullName : named.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        if (Directory.Exists(target))
        {
            throw new IOException("it is a folder");
        }

        if (File.Exists(target))
        {
            // A rename ignores the file's own permissions, and opening it does not.
            using var existing = new FileStream(target, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete);
            if (!IsRegular(existing))
            {
                throw new IOException("it is a pipe or a device");
            }
        }

        return target;
    }

    // .NET does not report a file's type. A pipe cannot seek, and a device looks empty but cannot be truncated.
    private static bool IsRegular(FileStream file)
    {
        try
        {
            if (file.CanSeek && file.Length == 0)
            {
                file.SetLength(0);
            }

            return file.CanSeek;
        }
        catch (IOException)
        {
            return false;
        }
    }

    private FileStream Create()
    {
        lock (_gate)
        {
            ThrowIfAbandoned();
            var stream = new FileStream(_temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete);
            KeepPermissions(stream);
            return stream;
        }
    }

    private void KeepPermissions(FileStream stream)
    {
        try
        {
            if (!OperatingSystem.IsWindows() && File.Exists(_target))
            {
                File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(_target));
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Some file systems, such as FAT, have no permissions to keep.
        }
    }

    private void Commit()
    {
        lock (_gate)
        {
            ThrowIfAbandoned();
            File.Move(_temporary, _target, overwrite: true);
        }
    }

    private void ThrowIfAbandoned()
    {
        if (_abandoned)
        {
            throw new IOException("the command was interrupted");
        }
    }

    private void Abandon()
    {
        lock (_gate)
        {
            _abandoned = true;
            try
            {
                File.Delete(_temporary);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // The failure that led here is the one to report.
            }
        }
    }
}
