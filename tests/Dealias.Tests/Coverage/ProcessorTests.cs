using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Dealias.Codelets;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;

namespace Dealias.Tests.Coverage;

public class ProcessorTests
{
    private const string Wide = "right-angle avx512; m=64 p=16 q=16 D=8 radices=8*64 tiled in-place";

    /// <summary>CI names the widest instruction set that it means to leave the runtime, so a switch that the runtime ignores cannot pass unseen.</summary>
    [Fact]
    public void OnlyTheSetsThatTheRuntimeHasAreUsed()
    {
        string widest = Environment.GetEnvironmentVariable("DEALIAS_WIDEST_SET") ?? nameof(InstructionSet.Avx512);
        Assert.InRange(new VectorTarget(Processor.InstructionSets[0], IsSingle: false).Lanes, 1,
            new VectorTarget(Enum.Parse<InstructionSet>(widest), IsSingle: false).Lanes);
        Assert.Equal(InstructionSet.Scalar, Processor.InstructionSets[^1]);
        Assert.DoesNotContain(RuntimeInformation.ProcessArchitecture == Architecture.Arm64
            ? InstructionSet.Sse : InstructionSet.Neon, Processor.InstructionSets);
    }

    [Fact]
    public void Avx512IsChosenOnlyWhereItIsAcceleratedButAStoredRecipeRunsWhereverItIsSupported()
    {
        using ConvolutionPlan<double> chosen = new([1024], [1024]);
        Assert.Equal(Vector512.IsHardwareAccelerated, chosen.Recipe.InstructionSet == InstructionSet.Avx512);
        ConvolutionOptions stored = new() { Recipe = Recipe.Parse(Wide) };
        double[] ones = [.. Enumerable.Repeat(1.0, 1024)];
        if (Avx512F.IsSupported)
        {
            Assert.Equal(1024, Convolution.Convolve(ones, ones, stored)[1023], 1e-11);
        }
        else
        {
            Assert.Contains("lacks avx512", Assert.Throws<ArgumentException>(() => Convolution.Convolve(ones, ones, stored)).Message);
        }
    }

    [Fact]
    public void ASetOnRequestServesTheCallersRecipeAndTableAlone()
    {
        Request request = PairRequest.Of(Element.Of<double>(), [1024], [1024], new() { Mode = ConvolutionMode.Truncated });
        Constraints throttled = request.PlanConstraints with { InstructionSets = InstructionSets.UpTo(InstructionSet.Avx2), OnRequest = InstructionSet.Avx512 };
        TuningEntry entry = new(RecipeRules.Name(request.Problem, throttled), ConvolutionMethod.Auto, Recipe.Parse(Wide), 1, "");
        Constraints tuned = throttled with { Table = new([entry]) };
        Assert.Equal(
            [InstructionSet.Avx2, InstructionSet.Avx512, InstructionSet.Avx512, InstructionSet.Avx2],
            new[] { throttled, throttled with { Recipe = Recipe.Parse(Wide) }, tuned, tuned with { OnRequest = null } }
                .Select(constraints => Planner.Plan(request.Problem, constraints).Recipe.InstructionSet));
    }
}
