using Dealias.Model;
using Dealias.Planning;
using static System.FormattableString;

namespace Dealias.Requests;

/// <summary>Checks the options that say how to compute, and turns them into constraints for the planner.</summary>
internal static class OptionChecks
{
    /// <param name="options">The options.</param>
    /// <param name="rank">The number of the caller's axes that are convolved.</param>
    public static Constraints Constraints(ConvolutionOptions options, int rank)
    {
        Defined(options.Method, nameof(options.Method));
        if (options.MaxThreads < 1)
        {
            throw new ArgumentOutOfRangeException(
                nameof(options), options.MaxThreads, "MaxThreads should be at least 1, or null for every core.");
        }

        if (options.Recipe is { } recipe
            && (options.FftLengths is not null || (options.Method != ConvolutionMethod.Auto && options.Method != recipe.Method)))
        {
            throw Refusal(
                $"Recipe is '{recipe}', which fixes the method and the FFT lengths, "
                    + "so Method should agree with it or be Auto, and FftLengths should be null.");
        }

        if (options.Axes is not null)
        {
            throw Refusal($"Axes is {options.Axes}, but only a ConvolutionPlan runs a batch, so it should be null.");
        }

        RefuseTolerance(options);
        ConvolutionMethod method = options.Recipe?.Method ?? options.Method;
        if (method == ConvolutionMethod.Direct && options.FftLengths is not null)
        {
            throw Refusal($"FftLengths is {options.FftLengths}, but Direct takes no FFT, so it should be null.");
        }

        if (ShortKernels.Include(method) && options.PaddedLengths is not null)
        {
            throw Refusal($"PaddedLengths is {options.PaddedLengths}, but {method} does not pad the whole arrays, so it should be null.");
        }

        PerAxis(options.FftLengths, rank, nameof(options.FftLengths));
        for (int axis = 0; options.FftLengths is not null && axis < rank; axis++)
        {
            int length = options.FftLengths[axis];
            if (!Integers.IsSmooth(length))
            {
                long nearest = Integers.NearestSmooth(Math.Max(length, 1));
                throw Refusal(
                    Invariant($"FftLengths[{axis}] is {length}, but it should be a product of 2, 3, 5 and 7: ")
                        + Invariant($"the nearest m that would do is {nearest}."));
            }
        }

        return new Constraints(Processor.InstructionSets)
        {
            OnRequest = Processor.OnRequest,
            Method = options.Method,
            Recipe = options.Recipe,
            Table = options.TuningTable?.Entries,
            FftLengths = options.FftLengths?.Select(length => (long)length).ToArray(),
            FixesPadding = options.PaddedLengths is not null,
            MaxThreads = Math.Min(options.MaxThreads ?? Environment.ProcessorCount, Planning.Constraints.MostThreads),
            MaxWorkspaceBytes = options.MaxWorkspaceBytes ?? long.MaxValue,
        };
    }

    /// <summary>Plans, and reports what cannot be met as a fault of the options.</summary>
    public static Blueprint Plan(Problem problem, Constraints constraints)
    {
        try
        {
            return Planner.Plan(problem, constraints);
        }
        catch (PlanningException refusal)
        {
            throw Refusal(refusal.Message);
        }
    }

    public static void RefuseTolerance(ConvolutionOptions options)
    {
        if (options.MaxRelativeError is { } tolerance)
        {
            throw Refusal(Invariant($"MaxRelativeError is {tolerance}, but only a ConvolutionPlan bounds each output's error, so it should be null."));
        }
    }

    public static void Defined<TEnum>(TEnum value, string member)
        where TEnum : struct, Enum
    {
        if (!Enum.IsDefined(value))
        {
            throw Refusal($"{member} is {value}, but it should be one of {string.Join(", ", Enum.GetNames<TEnum>())}.");
        }
    }

    public static void PerAxis<T>(IReadOnlyList<T>? list, int rank, string member)
    {
        if (list is not null && list.Count != rank)
        {
            throw Refusal(
                Invariant($"{member} has {list.Count} entries, but it should have one for each of the {rank} axes that are convolved."));
        }
    }

    /// <summary>The exception for a member of the parameter that every public method calls <c>options</c>.</summary>
    public static ArgumentException Refusal(string message, string parameter = "options") => new(message, parameter);
}
