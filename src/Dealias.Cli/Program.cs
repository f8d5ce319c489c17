using System.Text;
using Dealias.Cli.Commands;

// Windows' code pages lack most letters, so a console gets UTF-16, which needs no change to its code page, and a file or a pipe gets UTF-8.
if (OperatingSystem.IsWindows())
{
    Console.OutputEncoding = Encoding.Unicode;
    Console.SetError(Console.IsErrorRedirected ? new StreamWriter(Console.OpenStandardError()) { AutoFlush = true } : Console.Error);
}

// Console.Out makes a system call for every number. The application flushes this writer itself, where it can report a failure.
Encoding? encoding = OperatingSystem.IsWindows() && !Console.IsOutputRedirected ? new UnicodeEncoding(bigEndian: false, byteOrderMark: false) : null;
var output = new StreamWriter(Console.OpenStandardOutput(), encoding, bufferSize: 1 << 16);
bool isInteractive = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
return Application.Run(args, new Terminal(output, Console.Error, isInteractive));
