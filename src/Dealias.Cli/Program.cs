using Dealias.Cli.Commands;

// Console.Out makes a system call for every number. The application flushes this writer itself, where it can report a failure.
var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16);
bool isInteractive = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
return Application.Run(args, new Terminal(output, Console.Error, isInteractive));
