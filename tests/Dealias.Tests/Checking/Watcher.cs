namespace Dealias.Tests.Checking;

/// <summary>Takes progress on the thread that reports it.</summary>
internal sealed class Watcher(Action<double> report) : IProgress<double>
{
    public void Report(double value) => report(value);
}
