using System.Diagnostics;

namespace Dealias.Docs.Tests;

internal static class Programs
{
    /// <summary>Runs an assembly with its arguments, and asserts that it succeeds.</summary>
    public static async Task Run(string folder, string[] words)
    {
        using Process process = Process.Start(new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", words)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        string[] printed = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, string.Join(' ', [.. words, .. printed]));
    }
}
