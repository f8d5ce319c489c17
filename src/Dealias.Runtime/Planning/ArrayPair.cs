using Dealias.Model;

namespace Dealias.Planning;

/// <summary>
/// Says that a problem is the plain convolution of two arrays, which can be computed in more ways than a product of spectra.
/// </summary>
/// <param name="Batch">The items that repeat the problem, or null if there is just one.</param>
/// <param name="CircularForms">For a circular convolution, the problems to choose from in its place, each with the same result. Each axis is
/// extended periodically or is cyclic: the first form extends them all, and the last none.</param>
internal sealed record ArrayPair(Batch? Batch, Problem[]? CircularForms);
