namespace Dealias.Mpi;

/// <summary>What a rank is about to do. Everything collective starts by agreeing on it, so ranks that are out of step find out.</summary>
internal enum Collective
{
    /// <summary>It is the least, so that the ranks' minimum shows whether any is leaving.</summary>
    Dispose = -1,
    Continue,
    Split,
    Sum,
    Max,
    Gather,
    Scatter,
    Convolve,
    Correlate,
    Prepare,
    ToModes,
    ToField,
    Symmetrize,
}
