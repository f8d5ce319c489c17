using System.Diagnostics;
using System.Reflection;

namespace Dealias.Benchmarks.Suite;

/// <summary>Runs other programs, for the figures that are about whole builds and processes.</summary>
internal static class Programs
{
    /// <summary>A path in the checkout that this program was built from.</summary>
    public static string InCheckout(string path) => Path.GetFullPath(
        path, typeof(Programs).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "Checkout").Value!);

    /// <summary>Runs a program to its end, and returns what it printed.</summary>
    /// <exception cref="InvalidOperationException">It failed.</exception>
    public static string Run(string program, params string[] arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException(
            $"{program} {string.Join(' ', arguments)} failed:\n{output}");
    }

    public static double Seconds(string program, params string[] arguments)
    {
        long start = Stopwatch.GetTimestamp();
        Run(program, arguments);
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
