using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dealias.Mpi;

/// <summary>Ends the job for a rank that leaves while the others still need it, and shows the exception that made it leave.</summary>
internal static class Departure
{
    /// <summary>Launchers forward output through pipes, and drop what is still in them when they end a job.</summary>
    private static readonly TimeSpan _flushing = TimeSpan.FromMilliseconds(250);

    /// <summary>A finally block cannot see the exception that runs it, so each is noted as it is thrown.</summary>
    [ThreadStatic]
    private static Exception? _lastException;

    static Departure() => AppDomain.CurrentDomain.FirstChanceException += (_, thrown) => _lastException = thrown.Exception;

    /// <summary>
    /// How long a rank waits for the others to leave too. One that is not unwinding waits for ever, since another may be writing the results.
    /// NativeAOT cannot tell, but ends the process at an unhandled exception before anything is disposed.
    /// </summary>
    public static TimeSpan? Patience => RuntimeFeature.IsDynamicCodeSupported && Marshal.GetExceptionPointers() != 0 ? TimeSpan.FromSeconds(4) : null;

    /// <summary>Starts to note exceptions.</summary>
    public static void Watch() => RuntimeHelpers.RunClassConstructor(typeof(Departure).TypeHandle);

    [DoesNotReturn]
    public static void Fail(MpiLibrary library, string cause)
    {
        string last = _lastException is null ? "" : $" Its last exception was:{Environment.NewLine}{_lastException}";
        Console.Error.WriteLine($"Rank {library.Rank(library.World)} ends the job: {cause}.{last}");
        Abort(library, 1);
    }

    [DoesNotReturn]
    public static void Abort(MpiLibrary library, int status)
    {
        Console.Out.Flush();
        Console.Error.Flush();
        Thread.Sleep(_flushing);
        if (library.HasEnded)
        {
            Environment.Exit(status);
        }

        library.Abort(status);
    }
}
