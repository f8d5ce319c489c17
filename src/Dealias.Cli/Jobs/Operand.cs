using Dealias.Cli.Formats;
using Dealias.Cli.Formats.Sound;

namespace Dealias.Cli.Jobs;

/// <summary>What is known of an input before its values are read.</summary>
/// <param name="Name">Its name in messages.</param>
/// <param name="Shape">The length of each axis, any axis of channels included.</param>
/// <param name="Kind">What it stands for.</param>
/// <param name="IsComplex">Whether its elements are complex.</param>
internal sealed record Operand(string Name, long[] Shape, DataKind Kind, bool IsComplex)
{
    public bool HasAlpha => Kind is Picture { HasAlpha: true };

    /// <summary>Whether its values are computed, and so cannot be read in parts.</summary>
    public bool IsComputed { get; init; }

    /// <summary>For a separable kernel, its factor on each axis that is convolved.</summary>
    public double[][]? Factors { get; init; }

    public static Operand Of(DataReader reader) => new(reader.Path, reader.Shape, reader.Kind, reader.IsComplex)
    {
        IsComputed = reader is ResampledReader,
        Factors = (reader as NamedKernel)?.Factors,
    };

    /// <summary>The memory that its values take once read.</summary>
    public double Bytes(Precision precision) => Count(Shape) * (IsComplex ? 2 : 1) * (int)precision;

    /// <summary>The number of elements in a shape, as a double so that it cannot overflow.</summary>
    public static double Count(IEnumerable<long> shape) => shape.Aggregate(1.0, (product, length) => product * length);
}
