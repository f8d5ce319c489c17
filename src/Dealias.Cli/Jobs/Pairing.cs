using Dealias.Cli.Formats;

namespace Dealias.Cli.Jobs;

/// <summary>One channel of the signal, through one of the kernel, into one of the result.</summary>
internal readonly record struct Route(int Signal, int Kernel, int Output);

/// <summary>
/// Decides which axes of two inputs are convolved, and which of their channels meet. Only a recording or a picture brings in channels,
/// and then the other input's may be one more axis. A single channel meets every channel, and equal counts pair up.
/// </summary>
internal sealed class Pairing
{
    private const int MostPictureChannels = 4;

    private readonly DataKind _kind;

    /// <param name="signal">The signal.</param>
    /// <param name="kernel">The kernel.</param>
    /// <param name="axes">The axes to convolve, of which negative ones count from the end; or null for all.</param>
    /// <exception cref="DataFileException">The inputs do not go together.</exception>
    public Pairing(Operand signal, Operand kernel, int[]? axes = null)
    {
        Name = $"{signal.Name} with {kernel.Name}";
        _kind = (signal.Kind, kernel.Kind) switch
        {
            (Recording first, Recording second) when first.SampleRate != second.SampleRate => throw new DataFileException(
                kernel.Name,
                $"its sample rate is {second.SampleRate} Hz, but that of {signal.Name} is {first.SampleRate} Hz; give --resample"),
            (Recording, Picture) or (Picture, Recording) => throw new DataFileException(Name, "a recording does not go with a picture"),
            (Recording or Picture, _) => signal.Kind,
            (_, Recording or Picture) when axes is null => kernel.Kind,
            _ => new PlainArray(),
        };
        Rank = RankOf(_kind) ?? (axes is null ? Math.Max(signal.Shape.Length, kernel.Shape.Length) : signal.Shape.Length);
        axes = axes is null ? null : Checked(axes, signal);
        Axes = axes?.Length < Rank ? axes : null;
        (Signal, Kernel) = (Fitted(signal, kernel), Fitted(Axes is null ? kernel : Spread(kernel, Axes), signal));

        (int signalColours, int kernelColours) = (ColoursOf(Signal), ColoursOf(Kernel));
        bool isTrueStereo = _kind is Recording && (signalColours, kernelColours) is (2, 4);
        if (!isTrueStereo && signalColours != kernelColours && signalColours > 1 && kernelColours > 1)
        {
            string channels = _kind is Picture ? "colour channels" : "channels";
            throw new DataFileException(
                kernel.Name,
                $"it has {kernelColours} {channels}, but {signal.Name} has {signalColours}; give the kernel 1 or {signalColours}");
        }

        // A true stereo response holds left to left, left to right, right to left and right to right.
        Colours = isTrueStereo ? 2 : Math.Max(signalColours, kernelColours);
        Routes = [.. Enumerable.Range(0, Math.Max(signalColours, kernelColours))
            .Select(index => new Route(isTrueStereo ? index / 2 : index % signalColours, index % kernelColours, index % Colours))];
        if (Signal.HasAlpha && Colours is not (1 or 3))
        {
            throw new DataFileException(kernel.Name, $"it has {Colours} channels, but a picture with transparency takes 1 or 3");
        }
    }

    /// <summary>Both inputs, for a message about a fault that lies in neither alone.</summary>
    public string Name { get; }

    public Operand Signal { get; }

    public Operand Kernel { get; }

    /// <summary>The axes of one channel.</summary>
    public int Rank { get; }

    /// <summary>Those that are convolved, or null for all.</summary>
    public int[]? Axes { get; }

    /// <summary>It starts with one for each colour, in order. Any others add to those.</summary>
    public Route[] Routes { get; }

    /// <summary>The result's channels, not counting opacity.</summary>
    public int Colours { get; }

    /// <summary>The result's channels. It has opacity, as its last, if the signal has.</summary>
    public int Channels => Signal.HasAlpha ? Colours + 1 : Colours;

    public bool IsComplex => Signal.IsComplex || Kernel.IsComplex;

    public DataKind ResultKind => _kind switch
    {
        _ when Signal.Kind is Exposure && Channels == 1 => Signal.Kind,
        Recording recording when recording.Channels != Channels && Kernel.Kind is Recording other => other.WithChannels(Channels),
        Recording recording => recording.WithChannels(Channels),
        Picture picture => picture with
        {
            Channels = Channels,
            HasAlpha = Signal.HasAlpha || (Signal.Kind is not Picture && Channels is 2 or 4),
            Appearance = (Signal.Kind as Picture)?.Appearance,
        },
        _ => _kind,
    };

    /// <summary>The axes that a recording or a picture has apart from its channels, or null for any other array.</summary>
    public static int? RankOf(DataKind kind) => kind switch { Recording => 1, Picture picture => picture.Axes, _ => null };

    /// <summary>The shape of one channel of an input.</summary>
    public long[] PlaneOf(Operand input) => input.Shape[..Rank];

    public int ChannelsOf(Operand input) => input.Shape.Length > Rank ? (int)input.Shape[Rank] : 1;

    public int ColoursOf(Operand input) => ChannelsOf(input) - (input.HasAlpha ? 1 : 0);

    /// <summary>The result's shape, from that of one channel of it.</summary>
    public long[] ResultShape(long[] plane) => Channels > 1 || Signal.Shape.Length > Rank ? [.. plane, Channels] : plane;

    private int[] Checked(int[] axes, Operand signal)
    {
        int[] places = Array.ConvertAll(axes, axis => axis < 0 ? axis + Rank : axis);
        return places.All(axis => axis >= 0 && axis < Rank) && places.SequenceEqual(places.Distinct().Order()) ? places : throw new DataFileException(
            signal.Name, $"its shape is {string.Join('x', signal.Shape)}, so --axes should name axes from 0 to {Rank - 1}, in rising order");
    }

    /// <summary>A kernel that has just the axes that are convolved gets the others, with the length 1.</summary>
    private Operand Spread(Operand kernel, int[] axes)
    {
        long[] shape = axes.Length == 2 && kernel.Kind is Table table ? [table.Rows, table.Columns] : kernel.Shape;
        return (RankOf(kernel.Kind) ?? shape.Length) != axes.Length ? kernel : kernel with
        {
            Shape = [.. Enumerable.Range(0, Rank).Select(axis => Array.IndexOf(axes, axis) is >= 0 and int place ? shape[place] : 1), .. shape[axes.Length..]],
            Kind = kernel.Kind is Picture picture ? picture with { Axes = Rank } : new PlainArray(),
        };
    }

    private Operand Fitted(Operand input, Operand other)
    {
        long[] shape = Rank == 2 && input.Kind is Table table ? [table.Rows, table.Columns] : input.Shape;
        bool hasChannels = shape.Length == Rank + 1 && shape[^1] <= (_kind is Picture && input.Kind is not Picture ? MostPictureChannels : ushort.MaxValue);
        if ((shape.Length == Rank || hasChannels) && (RankOf(input.Kind) ?? Rank) == Rank)
        {
            return input with { Shape = shape };
        }

        string wanted = _kind switch
        {
            Recording => "is a recording, which takes frames, or frames by channels",
            Picture { Axes: > 2 } => $"is a stack of {string.Join('x', other.Shape)}; they need the same number of axes, unless --axes names fewer",
            Picture => $"is a picture, which takes rows by columns, or those by up to {MostPictureChannels} channels",
            _ => $"is {string.Join('x', other.Shape)}; they need the same number of axes, unless --axes names fewer",
        };
        throw new DataFileException(input.Name, $"its shape is {string.Join('x', shape)}, but {other.Name} {wanted}");
    }
}
