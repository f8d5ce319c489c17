using System.Runtime.InteropServices;

namespace Dealias.Cli.Formats;

/// <summary>Numbers that are held in either precision, and handled as doubles.</summary>
internal sealed class NumberArray
{
    private readonly double[]? _doubles;
    private readonly float[]? _singles;

    public NumberArray(double[] values) => (_doubles, Length) = (values, values.Length);

    public NumberArray(int length, Precision precision) =>
        (_doubles, _singles, Length) = precision == Precision.Single ? (null, new float[length], length) : (new double[length], (float[]?)null, length);

    public int Length { get; }

    public Precision Precision => _singles is null ? Precision.Double : Precision.Single;

    /// <summary>What the numbers were before they were read into single precision.</summary>
    public Magnitudes Original { get; set; }

    public double this[int index]
    {
        get => _singles is null ? _doubles![index] : _singles[index];
        set
        {
            if (_singles is null)
            {
                _doubles![index] = value;
            }
            else
            {
                _singles[index] = (float)value;
            }
        }
    }

    public static implicit operator NumberArray(double[] values) => new(values);

    /// <summary>The memory itself, as numbers of its own precision or pairs of them.</summary>
    public Span<T> As<T>()
        where T : struct => _singles is null ? MemoryMarshal.Cast<double, T>(_doubles.AsSpan()) : MemoryMarshal.Cast<float, T>(_singles.AsSpan());

    /// <summary>A run of the numbers: in their own memory, or else in a buffer, which is allocated on first need.</summary>
    public ReadOnlyMemory<double> Run(int start, int length, ref double[]? buffer)
    {
        if (_singles is null)
        {
            return _doubles.AsMemory(start, length);
        }

        buffer = buffer?.Length >= length ? buffer : new double[length];
        for (int i = 0; i < length; i++)
        {
            buffer[i] = _singles[start + i];
        }

        return buffer.AsMemory(0, length);
    }
}

/// <summary>The largest finite magnitude of some numbers, and whether any is infinite.</summary>
internal readonly record struct Magnitudes(double Peak, bool HasInfinity)
{
    public Magnitudes With(double value) =>
        !(Math.Abs(value) > Peak) ? this : double.IsInfinity(value) ? this with { HasInfinity = true } : this with { Peak = Math.Abs(value) };
}
