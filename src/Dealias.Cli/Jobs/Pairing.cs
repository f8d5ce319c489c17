using Dealias.Cli.Formats;

namespace Dealias.Cli.Jobs;

/// <summary>
/// Decides which axes of two inputs are convolved, and which of their channels meet. Only a recording or a picture brings in channels,
/// and then the other input's may be one more axis. A single channel meets every channel, and equal counts pair up.
/// </summary>
internal sealed class Pairing
{
    private const int MostPictureChannels = 4;

    private readonly DataKind _kind;
    private readonly int _rank;

    /// <exception cref="DataFileException">The inputs do not go together.</exception>
    public Pairing(Operand signal, Operand kernel)
    {
        Name = $"{signal.Name} with {kernel.Name}";
        _kind = (signal.Kind, kernel.Kind) switch
        {
            (Recording first, Recording second) when first.SampleRate != second.SampleRate => throw new DataFileException(
                kernel.Name,
                $"its sample rate is {second.SampleRate} Hz, but that of {signal.Name} is {first.SampleRate} Hz; resample one"),
            (Recording, Picture) or (Picture, Recording) => throw new DataFileException(Name, "a recording does not go with a picture"),
            (Recording or Picture, _) => signal.Kind,
            (_, Recording or Picture) => kernel.Kind,
            _ => new PlainArray(),
        };
        _rank = _kind switch { Recording => 1, Picture => 2, _ => Math.Max(signal.Shape.Length, kernel.Shape.Length) };
        (Signal, Kernel) = (Fitted(signal, kernel), Fitted(kernel, signal));

        (int signalColours, int kernelColours) = (ColoursOf(Signal), ColoursOf(Kernel));
        if (signalColours != kernelColours && signalColours > 1 && kernelColours > 1)
        {
            string channels = _kind is Picture ? "colour channels" : "channels";
            throw new DataFileException(
                kernel.Name,
                $"it has {kernelColours} {channels}, but {signal.Name} has {signalColours}; give the kernel 1 or {signalColours}");
        }

        Colours = Math.Max(signalColours, kernelColours);
        if (Signal.HasAlpha && Colours is not (1 or 3))
        {
            throw new DataFileException(kernel.Name, $"it has {Colours} channels, but a picture with transparency takes 1 or 3");
        }
    }

    /// <summary>Both inputs, for a message about a fault that lies in neither alone.</summary>
    public string Name { get; }

    public Operand Signal { get; }

    public Operand Kernel { get; }

    /// <summary>The result's channels, not counting opacity.</summary>
    public int Colours { get; }

    /// <summary>The result's channels. It has opacity, as its last, if the signal has.</summary>
    public int Channels => Signal.HasAlpha ? Colours + 1 : Colours;

    public bool IsComplex => Signal.IsComplex || Kernel.IsComplex;

    public DataKind ResultKind => _kind switch
    {
        Recording recording when recording.Channels != Channels && Kernel.Kind is Recording other => other.WithChannels(Channels),
        Recording recording => recording.WithChannels(Channels),
        Picture picture => picture with { Channels = Channels },
        _ => _kind,
    };

    /// <summary>The shape of one channel of an input.</summary>
    public long[] PlaneOf(Operand input) => input.Shape[.._rank];

    public int ChannelsOf(Operand input) => input.Shape.Length > _rank ? (int)input.Shape[_rank] : 1;

    public int ColoursOf(Operand input) => ChannelsOf(input) - (input.HasAlpha ? 1 : 0);

    /// <summary>For each of the result's colours, the channel of an input that goes into it.</summary>
    public Channel[] Sources(Operand input, double[] values)
    {
        var first = new Channel(values, 0, ChannelsOf(input), input.IsComplex);
        return [.. Enumerable.Range(0, Colours).Select(colour => first with { Index = colour % ColoursOf(input) })];
    }

    /// <summary>The result's shape, from that of one channel of it.</summary>
    public long[] ResultShape(long[] plane) => Channels > 1 || Signal.Shape.Length > _rank ? [.. plane, Channels] : plane;

    private Operand Fitted(Operand input, Operand other)
    {
        long[] shape = _rank == 2 && input.Kind is Table table ? [table.Rows, table.Columns] : input.Shape;
        bool hasChannels = shape.Length == _rank + 1 && shape[^1] <= (_kind is Picture ? MostPictureChannels : ushort.MaxValue);
        if (shape.Length == _rank || hasChannels)
        {
            return input with { Shape = shape };
        }

        string wanted = _kind switch
        {
            Recording => "is a recording, which takes frames, or frames by channels",
            Picture => $"is a picture, which takes rows by columns, or those by up to {MostPictureChannels} channels",
            _ => $"is {string.Join('x', other.Shape)}; they need the same number of axes",
        };
        throw new DataFileException(input.Name, $"its shape is {string.Join('x', shape)}, but {other.Name} {wanted}");
    }
}
