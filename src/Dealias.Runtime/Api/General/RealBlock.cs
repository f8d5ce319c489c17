using Dealias.Engine;

namespace Dealias;

/// <summary>
/// Some points of physical space: the values u(x) = Σ F[k]·exp(ik·x) of each input there, and room for those of each output.
/// </summary>
/// <remarks>A block fits the first-level cache. No two of its spans overlap, and each fills whole vectors of up to 512 bits.</remarks>
public readonly unsafe ref struct RealBlock
{
    private readonly Planes<double> _planes;

    internal RealBlock(Planes<double> planes, int length)
    {
        _planes = planes;
        Length = length;
    }

    /// <summary>The length of every span.</summary>
    public int Length { get; }

    /// <summary>The number of inputs.</summary>
    public int InputCount => _planes.Inputs;

    /// <summary>The number of outputs.</summary>
    public int OutputCount => _planes.Outputs;

    /// <summary>The values of an input.</summary>
    /// <param name="input">Its number, from 0.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is no such input.</exception>
    public ReadOnlySpan<double> Input(int input) => new(_planes.Input(input), Length);

    /// <summary>The values of an output. They are undefined until they are written.</summary>
    /// <param name="output">Its number, from 0.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is no such output.</exception>
    public Span<double> Output(int output) => new(_planes.Output(output), Length);
}
