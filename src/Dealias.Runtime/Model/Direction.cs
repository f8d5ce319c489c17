namespace Dealias.Model;

/// <summary>Which way round a call takes the kernel.</summary>
internal enum Direction
{
    Convolution,

    /// <summary>Reversed on every axis, and conjugated.</summary>
    Correlation,
}
