using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;
using Dealias.Tuning;

namespace Dealias;

/// <summary>Finds the fastest recipe for a convolution on this machine, by timing many.</summary>
public static class ConvolutionTuner
{
    /// <summary>
    /// Scans the methods, the blocks of overlap-save and, for each axis, m, D, the radices and in place or not. It writes no file.
    /// </summary>
    /// <typeparam name="T"><see cref="double"/>, <see cref="float"/>, <see cref="System.Numerics.Complex"/> or <see cref="ComplexSingle"/>.</typeparam>
    /// <param name="signalShape">The signal's length on each axis.</param>
    /// <param name="kernelShape">The kernel's length on each axis.</param>
    /// <param name="budget">The time to spend. The scan ends sooner if it runs out of recipes, and later by as much as one trial.</param>
    /// <param name="options">The options of the plans that will use the table. The scan keeps to them.</param>
    /// <param name="progress">Gets the fraction of the budget that is spent, and 1 at the end.</param>
    /// <param name="cancellationToken">Stops the scan.</param>
    /// <returns>
    /// The options' <see cref="ConvolutionOptions.TuningTable"/>, or an empty table, with the entry for this problem added or replaced.
    /// </returns>
    /// <exception cref="ArgumentException">A plan could not be made with these arguments, or the budget is negative.</exception>
    /// <exception cref="NotSupportedException"><typeparamref name="T"/> is another type.</exception>
    /// <exception cref="OperationCanceledException">The scan was cancelled.</exception>
    public static TuningTable Tune<T>(
        ReadOnlySpan<int> signalShape,
        ReadOnlySpan<int> kernelShape,
        TimeSpan budget,
        ConvolutionOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
        where T : unmanaged
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(budget, TimeSpan.Zero);
        options ??= ConvolutionOptions.Default;
        Request request = PairRequest.Of(Element.Of<T>(), [.. signalShape], [.. kernelShape], options);
        using RecipeScan<T> scan = new(request, request.PlanConstraints, budget, progress, cancellationToken);
        return new TuningTable((options.TuningTable?.Entries ?? new TuningEntries([])).With(scan.Run()));
    }
}
