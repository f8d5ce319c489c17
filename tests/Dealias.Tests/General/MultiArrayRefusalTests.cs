using System.Numerics;

namespace Dealias.Tests.General;

public class MultiArrayRefusalTests
{
    private static readonly Monomials _product = new([[0, 1]]);

    /// <summary>A new option must be honoured or refused by these plans before it joins this list.</summary>
    [Fact]
    public void EveryOptionIsAccountedFor() => Assert.Equal(
        [
            "Axes", "Boundary", "FftLengths", "MaxRelativeError", "MaxThreads", "MaxWorkspaceBytes", "Method", "Mode", "PaddedLengths", "Recipe",
            "TuningTable", "Window",
        ],
        typeof(ConvolutionOptions).GetProperties().Select(property => property.Name).Order(StringComparer.Ordinal));

    [Fact]
    public void OptionsThatAreNotHonouredAreRefused()
    {
        Func<ConvolutionOptions, object>[] plans =
        [
            options => new MultipleConvolutionPlan<double>([[8], [8], [8]], options),
            options => new GeneralConvolutionPlan<double>([8], options: options),
            options => new CenteredConvolutionPlan([8], options: options),
            options => new HermitianConvolutionPlan([8], options: options),
        ];
        foreach (Func<ConvolutionOptions, object> plan in plans)
        {
            Refused("options", "Boundary is Edge", () => plan(new() { Boundary = ConvolutionBoundary.Edge }));
            Refused("options", "Axes is [0]", () => plan(new() { Axes = [0] }));
            Refused("options", "Mode is 9", () => plan(new() { Mode = (ConvolutionMode)9 }));
            Refused("options", "PaddedLengths[0] is 7", () => plan(new() { PaddedLengths = [7] }));
            Refused("options", "PaddedLengths has 2", () => plan(new() { PaddedLengths = [99, 99] }));
            Refused("options", "nearest m that would do is 12", () => plan(new() { FftLengths = [11] }));
            Refused("options", "MaxWorkspaceBytes is 1,", () => plan(new() { MaxWorkspaceBytes = 1 }));
            Refused("options", "Window", () => plan(new() { Window = [0..99] }));
        }

        Refused("options", "Mode is Circular", () => plans[0](new() { Mode = ConvolutionMode.Circular }));
        Refused("options", "method is Hybrid,", () => plans[0](new() { Method = ConvolutionMethod.Hybrid }));
        Refused("options", "Mode is Same", () => plans[1](new() { Mode = ConvolutionMode.Same }));
        Refused("options", "method is HybridRcm", () => plans[1](new() { Method = ConvolutionMethod.HybridRcm }));
        Refused("options", "cannot be cyclic", () => plans[1](new() { Method = ConvolutionMethod.RightAngle, PaddedLengths = [16] }));
        Refused("options", "at least the length", () => plans[1](new() { Mode = ConvolutionMode.Circular, PaddedLengths = [2] }));
        Refused("options", "Mode is Truncated", () => plans[2](new() { Mode = ConvolutionMode.Truncated }));
        Refused("options", "method is Explicit", () => plans[3](new() { Method = ConvolutionMethod.Explicit }));
        Refused("options", "must divide", () => plans[3](new() { PaddedLengths = [12], FftLengths = [5] }));
    }

    [Fact]
    public void RecipesAreFollowedUnlessTheyHideTheSpectra()
    {
        using HermitianConvolutionPlan first = new([30, 40], options: new() { FftLengths = [4, 6] });
        using HermitianConvolutionPlan second = new([30, 40], options: new() { Recipe = Recipe.Parse($"{first.Recipe}") });
        Assert.Equal(first.Recipe, second.Recipe);

        using GeneralConvolutionPlan<double> general = new([30, 40]);
        Recipe packed = new(ConvolutionMethod.HybridCs, general.Recipe.InstructionSet, general.Recipe.Axes) { PacksRealResidues = true };
        Refused("options", "packed residues", () => new GeneralConvolutionPlan<double>([30, 40], options: new() { Recipe = packed }));
    }

    [Fact]
    public void BadShapesAndCountsAreRefused()
    {
        Refused("shapes", "from 2 to 64", () => new MultipleConvolutionPlan<double>([[8]]));
        Refused("shapes", "as many axes", () => new MultipleConvolutionPlan<double>([[8], [8, 8]]));
        Refused("shapes", "null", () => new MultipleConvolutionPlan<double>([[8], null]));
        Refused("shapes", "mode Valid", () => new MultipleConvolutionPlan<double>([[8], [5], [5]], new() { Mode = ConvolutionMode.Valid }));
        Refused("shapes", "at most 2147483647", () => new MultipleConvolutionPlan<double>([[1 << 30], [1 << 30], [1 << 30]]));
        Refused("shapes", "kernels of the 3", () => new MultipleConvolutionPlan<double>([[1], [int.MaxValue], [2]]));
        Refused("shape", "at most 2147483647", () => new GeneralConvolutionPlan<double>([40000, 40000]));
        Refused("shape", "at least 1", () => new GeneralConvolutionPlan<double>([4, 0]));
        Refused("shape", "no axes", () => new CenteredConvolutionPlan([]));
        Refused("shape", "4 axes", () => new HermitianConvolutionPlan([2, 2, 2, 2]));
        Refused("inputCount", "from 1 to 64", () => new HermitianConvolutionPlan([8], inputCount: 0));
        Refused("outputCount", "from 1 to 64", () => new HermitianConvolutionPlan([8], outputCount: 65));
        Refused("degree", "from 1 to 64", () => new HermitianConvolutionPlan([8], degree: 0));
        Assert.Throws<NotSupportedException>(() => new GeneralConvolutionPlan<int>([8]));
    }

    [Fact]
    public void BadArraysAreRefusedBeforeAnyWork()
    {
        using GeneralConvolutionPlan<Complex> plan = new([2, 3], options: new() { Mode = ConvolutionMode.Circular });
        using CenteredConvolutionPlan two = new([6], outputCount: 2);
        (Complex[] f, Complex[] h, Complex[] wide) = (new Complex[6], [1, 2, 3, 4, 5, 6], new Complex[9]);
        Refused("inputs", "has 1 arrays", () => plan.Convolve([f], h));
        Refused("outputs", "has 2 arrays", () => plan.Convolve([f, f], [h, f], _product));
        Refused("inputs", "inputs[1] has 9 elements", () => plan.Convolve([f, wide], h));
        Refused("inputs", "shape (3, 2)", () => plan.Convolve([f, new Complex[3, 2]], h));
        Refused("inputs", "inputs[0] is null", () => plan.Convolve([(Complex[])null, f], h));
        Refused("output", "output is read-only", () => plan.Convolve([f, f], new ReadOnlyMemory<Complex>(h)));
        Refused("output", "overlaps inputs[1] in part", () => plan.Convolve([f, wide.AsMemory(0, 6)], wide.AsMemory(3, 6)));
        Refused("outputs", "outputs[1] overlaps outputs[0]", () => two.Convolve([f, f], [h, h], _product));
        Refused("transforms", "has 1 arrays", () => plan.ConvolveAndTransform([f, f], h, [new Complex[6]]));
        Refused("transforms", "transforms[1] overlaps inputs[0]", () => plan.ConvolveAndTransform([f, f], h, [new Complex[6], f]));
        Assert.Contains("needs a multiplier", Assert.Throws<InvalidOperationException>(() => two.Convolve([f, f], h)).Message,
            StringComparison.Ordinal);
        plan.Dispose();
        Assert.Throws<ObjectDisposedException>(() => plan.Convolve([f, f], h));
        Assert.Equal([1, 2, 3, 4, 5, 6], h);
    }

    [Fact]
    public void ABlockRefusesWhatItDoesNotHave()
    {
        using GeneralConvolutionPlan<double> plan = new([4]);
        using GeneralConvolutionPlan<double> rightAngle = new([4], options: new() { Method = ConvolutionMethod.RightAngle });
        (double[] f, double[] h) = (new double[4], new double[7]);
        Refused("input", "from 0 to 1", () => plan.Convolve([f, f], [h], new Monomials([[2]])));
        Refused("axis", "from 0 to 0", () => plan.Convolve([f, f], [h], new ReadsWavenumbers(1)));
        Assert.Throws<InvalidOperationException>(() => rightAngle.Convolve([f, f], [h], new ReadsWavenumbers(0)));
        Assert.Throws<InvalidOperationException>(() => rightAngle.TransformLength);
    }

    private static void Refused(string parameter, string words, Func<object> create) =>
        Refused(parameter, words, () => GC.KeepAlive(create()));

    private static void Refused(string parameter, string words, Action call)
    {
        ArgumentException refusal = Assert.ThrowsAny<ArgumentException>(call);
        Assert.Equal(parameter, refusal.ParamName);
        Assert.Contains(words, refusal.Message, StringComparison.Ordinal);
    }

    private readonly struct ReadsWavenumbers(int axis) : IMultiplier
    {
        public void Multiply<T>(SpectrumBlock<T> block)
            where T : unmanaged, IFloatingPointIeee754<T> => block.Wavenumbers(axis).CopyTo(block.OutputReal(0));
    }
}
