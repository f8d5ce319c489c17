using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using System.Text.RegularExpressions;
using Xunit.Abstractions;
using Xunit.Sdk;

// Usage: Dealias.Runner ASSEMBLY PATTERN. It runs the tests whose full names match, and fails if any does, or if none ran.
AssemblyLoadContext.Default.Resolving += (context, name) =>
    Path.Combine(AppContext.BaseDirectory, name.Name + ".dll") is var path && File.Exists(path) ? context.LoadFromAssemblyPath(path) : null;
using Listener listener = new();
using XunitTestFramework framework = new(new NullMessageSink());
AssemblyName assembly = new(args[0]);
framework.GetDiscoverer(Reflector.Wrap(Assembly.Load(assembly))).Find(includeSourceInformation: false, listener, listener);
listener.Done.WaitOne();
using Timer pulse = new(_ => Console.WriteLine($"{listener.Passed} have passed. Running: {listener.Running}"), null, 30_000, 30_000);
framework.GetExecutor(assembly).RunTests(listener.Cases.Where(test => Regex.IsMatch(test.DisplayName, args[1])), listener, listener);
listener.Done.WaitOne();
Console.WriteLine($"Failed: {listener.Failed}, Passed: {listener.Passed}, Skipped: {listener.Skipped}, {assembly} on {RuntimeInformation.RuntimeIdentifier}");
return listener.Failed == 0 && listener.Passed > 0 ? 0 : 1;

/// <summary>Hears of each test, and has them run one at a time, so that a slow one can be named.</summary>
internal sealed class Listener : LongLivedMarshalByRefObject, IMessageSink, ITestFrameworkDiscoveryOptions, ITestFrameworkExecutionOptions, IDisposable
{
    public AutoResetEvent Done { get; } = new(false);

    public List<ITestCase> Cases { get; } = [];

    public string Running { get; private set; } = "";

    public int Failed { get; private set; }

    public int Passed { get; private set; }

    public int Skipped { get; private set; }

    public bool OnMessage(IMessageSinkMessage message)
    {
        switch (message)
        {
            case ITestCaseDiscoveryMessage found:
                Cases.Add(found.TestCase);
                break;
            case ITestStarting started:
                Running = started.Test.DisplayName;
                break;
            case ITestPassed:
                Passed++;
                break;
            case ITestSkipped:
                Skipped++;
                break;
            case IFailureInformation failure:
                Failed++;
                Console.WriteLine($"FAILED {(message as ITestMessage)?.Test.DisplayName}: {string.Join('\n', [.. failure.Messages, .. failure.StackTraces])}");
                break;
            case IDiscoveryCompleteMessage or ITestAssemblyFinished:
                Done.Set();
                break;
        }

        return true;
    }

    public TValue GetValue<TValue>(string name) => name == "xunit.execution.DisableParallelization" ? (TValue)(object)true : default!;

    public void SetValue<TValue>(string name, TValue value) => throw new NotSupportedException();

    public void Dispose() => Done.Dispose();
}
