namespace Dealias.Planning;

/// <summary>The windows of a convolution of two arrays, and the problems that they make.</summary>
/// <param name="Domain">The kind of data.</param>
/// <param name="IsSingle">Whether it is in single precision.</param>
/// <param name="Windows">The window of each axis that is convolved.</param>
/// <param name="Places">For each axis of the problem, the index of its window.</param>
internal sealed record WindowedPair(Domain Domain, bool IsSingle, AxisWindow[] Windows, int[] Places)
{
    /// <param name="paddedLengths">M for each window, or null for the least.</param>
    public Problem Linear(long[]? paddedLengths = null)
    {
        int rank = Places.Length;
        Problem problem = new(Domain, IsSingle, [new Extent[rank], new Extent[rank]], new Extent[rank], new long[rank]);
        for (int index = 0; index < rank; index++)
        {
            AxisWindow window = Windows[Places[index]];
            (problem.Inputs[0][index], problem.Inputs[1][index]) =
                (new Extent(0, window.Signal.Length), new Extent(0, window.Kernel.Length));
            (problem.Output[index], problem.PaddedLengths[index]) =
                (window.ShiftedOutput, paddedLengths?[Places[index]] ?? window.PaddedLength);
        }

        return problem;
    }

    /// <summary>
    /// With a kernel folded to the signal's length: the periodic extension, and then, if it differs, the cyclic transform of just N.
    /// </summary>
    public Problem[] CircularForms()
    {
        AxisWindow[] extended = Array.ConvertAll(
            Windows,
            window => AxisWindow.For(window.Output.Length, Math.Min(window.Kernel.Length, window.Output.Length), window.Output, extended: true));
        Problem linear = (this with { Windows = extended }).Linear();
        Problem cyclic = (this with { Windows = Array.ConvertAll(extended, window => window with { Signal = window.Output }) })
            .Linear(Array.ConvertAll(extended, window => window.Output.Length));
        return ShortKernels.Volume(linear.Inputs[1]) == 1 ? [linear] : [linear, cyclic with { IsCyclic = true }];
    }
}
