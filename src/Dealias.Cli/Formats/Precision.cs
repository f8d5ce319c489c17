namespace Dealias.Cli.Formats;

/// <summary>The floating-point type of written values. Each member's value is its size in bytes.</summary>
internal enum Precision
{
    Single = sizeof(float),
    Double = sizeof(double),
}
