using System.Runtime.InteropServices;
using Dealias.Cli.Jobs;
using Spectre.Console;

namespace Dealias.Cli.Commands;

/// <summary>A bar on standard error, if that is a terminal and the work lasts. A thread of its own draws it.</summary>
internal sealed class ProgressBar : IStageProgress, IDisposable
{
    private static readonly TimeSpan _patience = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan _frameTime = TimeSpan.FromMilliseconds(100);

    private readonly TaskCompletionSource _stopped = new();
    private readonly Thread? _painter;
    private volatile string _stage;
    private volatile float _fraction;

    public ProgressBar(Terminal terminal, string stage)
    {
        _stage = stage;
        if (terminal.IsInteractive)
        {
            _painter = new Thread(() => Paint(terminal.Error)) { IsBackground = true };
            _painter.Start();
        }
    }

    public void Begin(string stage) => (_stage, _fraction) = (stage, 0);

    public void Report(double value) => _fraction = (float)value;

    /// <summary>Erases the bar. It may be called again, and from any thread.</summary>
    public void Dispose()
    {
        _stopped.TrySetResult();
        _painter?.Join(_patience);
    }

    private void Paint(TextWriter error)
    {
        if (_stopped.Task.Wait(_patience))
        {
            return;
        }

        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(error), Interactive = InteractionSupport.Yes });
        if (!console.Profile.Capabilities.Ansi)
        {
            return;
        }

        // The bar hides the cursor, which must be back before a signal ends the process.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => Dispose());
        using var termination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => Dispose());
        using var quit = PosixSignalRegistration.Create(PosixSignal.SIGQUIT, _ => Dispose());
        try
        {
            console.Progress().AutoClear(true).AutoRefresh(false).Start(context =>
            {
                ProgressTask task = context.AddTask(_stage, maxValue: 1);
                do
                {
                    (task.Description, task.Value, task.IsIndeterminate) = (_stage, _fraction, _fraction == 0);
                    context.Refresh();
                }
                while (!_stopped.Task.Wait(_frameTime));
            });
        }
        catch (IOException)
        {
            // The terminal has gone, and the work can do without it.
        }
    }
}
