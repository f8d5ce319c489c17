using System.Runtime.InteropServices;
using Dealias.Codelets;
using Dealias.Requests;

namespace Dealias.Tests.Coverage;

public class ProcessorTests
{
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
}
