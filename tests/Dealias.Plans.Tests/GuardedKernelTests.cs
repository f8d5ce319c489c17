using System.Numerics;
using System.Reflection;
using Dealias.CompilerServices;
using Dealias.Requests;
using Dealias.Tests.Checking;
using Dealias.Tests.Safety;

namespace Dealias.Plans.Tests;

/// <summary>Compiled kernels have their strides and counts built in, so they too are run between guard pages.</summary>
public class GuardedKernelTests
{
    private const int Placements = 12;

    [Fact]
    public void EveryDeclaredPlanStaysWithinItsMemory()
    {
        Type[] holders = [.. typeof(GuardedKernelTests).Assembly.GetTypes().Where(type => type.Name.EndsWith("Holder", StringComparison.Ordinal))];
        Assert.Equal(CompiledPlanTests.Declared.Count, holders.Length);
        foreach (Type holder in holders)
        {
            object plan = holder.GetProperty("Plan").GetValue(null);
            object kernels = holder.GetMethod("Kernels", BindingFlags.NonPublic | BindingFlags.Static).Invoke(null, null);
            Action<object, object> check = plan switch
            {
                ConvolutionPlan<double> => Check<double, double>,
                ConvolutionPlan<float> => Check<float, float>,
                ConvolutionPlan<ComplexSingle> => Check<ComplexSingle, float>,
                _ => Check<Complex, double>,
            };
            check(plan, kernels);
        }
    }

    /// <summary>The options of an attribute that makes a request.</summary>
    private static ConvolutionOptions OptionsOf(Request request) => new()
    {
        Mode = request.Kind.IsCircular ? ConvolutionMode.Circular : Enum.GetValues<ConvolutionMode>().First(mode => request.Windows.All(window =>
            AxisWindow.OutputOf(mode, window.Inputs[0].Length, window.Inputs[1].Length) == window.Output.Live.Shifted(
                window.Inputs.Sum(input => input.Shift)))),
        PaddedLengths = request.Constraints.FixesPadding ? [.. request.Windows.Select(window => (int)window.PaddedLength)] : null,
    };

    /// <summary>A type keeps its own plan for good, so each placement makes another from the same kernels.</summary>
    private static void Check<T, TScalar>(object original, object kernels)
        where T : unmanaged
        where TScalar : unmanaged, IFloatingPointIeee754<TScalar>
    {
        Request request = ((ConvolutionPlan<T>)original).Request;
        Case problem = new(request.SignalShape, request.KernelShape, OptionsOf(request));
        for (int seed = 0; seed < Placements; seed++)
        {
            GuardedAllocator.Run(new Random(seed), memory =>
            {
                CompiledPlan<T, TScalar> compiled = new(problem.Signal, problem.Kernel, problem.Options, (CompiledKernels<TScalar>)kernels);
                using ConvolutionPlan<T> plan = compiled.Plan;
                Checker.Check<T>(problem, $"{plan.Recipe}", request.OutputShape, (signal, kernel, output) =>
                {
                    Span<T> placed = memory.Copy<T>(output).Span;
                    compiled.Convolve(memory.Copy(signal).Span, memory.Copy(kernel).Span, placed);
                    placed.CopyTo(output);
                });
            });
        }
    }
}
