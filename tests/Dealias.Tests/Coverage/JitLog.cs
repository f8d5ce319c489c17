using System.Collections.Concurrent;
using System.Diagnostics.Tracing;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;

namespace Dealias.Tests.Coverage;

/// <summary>Hears of each codelet that the JIT compiles, which it does on the codelet's first call.</summary>
internal sealed class JitLog : EventListener
{
    private const EventKeywords JitEvents = (EventKeywords)0x10;
    private const string Library = "Dealias.Codelets.CodeletLibrary+";

    /// <summary>The optimisation tier in a method's flags, and its value for a method that is fully optimised at once.</summary>
    private const uint TierMask = 7 << 7;
    private const uint Optimized = 2 << 7;

    private static JitLog _listener;

    /// <summary>For each codelet that has run, as <c>Target+Name</c>, whether it was optimised.</summary>
    public static ConcurrentDictionary<string, bool> Compiled { get; } = [];

    /// <summary>A test may load this assembly again. A second listener would restart the runtime's session, which loses events.</summary>
    [ModuleInitializer]
    public static void Start() =>
        _listener ??= AssemblyLoadContext.GetLoadContext(typeof(JitLog).Assembly) == AssemblyLoadContext.Default ? new JitLog() : null;

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == "Microsoft-Windows-DotNETRuntime")
        {
            EnableEvents(eventSource, EventLevel.Verbose, JitEvents);
        }
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        if (eventData.EventName?.StartsWith("MethodLoadVerbose", StringComparison.Ordinal) == true
            && Field("MethodName") is "Run" && Field("MethodNamespace") is string type && type.StartsWith(Library, StringComparison.Ordinal))
        {
            Compiled[type[Library.Length..]] = ((uint)Field("MethodFlags") & TierMask) == Optimized;
        }

        object Field(string name) => eventData.Payload[eventData.PayloadNames.IndexOf(name)];
    }
}
