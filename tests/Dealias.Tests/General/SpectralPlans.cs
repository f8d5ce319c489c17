using System.Numerics;
using Dealias.Engine;
using Dealias.Requests;

namespace Dealias.Tests.General;

/// <summary>Makes and calls a Hermitian or a centered plan, so that one test serves both.</summary>
internal static class SpectralPlans
{
    public static MultiArrayPlan<Complex> Create(Request request, Pipeline pipeline, bool isHermitian) =>
        isHermitian ? new HermitianConvolutionPlan(new Runner(request, pipeline)) : new CenteredConvolutionPlan(new Runner(request, pipeline));

    /// <summary>Convolves by a multiplier, or with none by the plain product.</summary>
    public static void Convolve(MultiArrayPlan<Complex> plan, Operand<Complex>[] sources, Operand<Complex>[] targets, Monomials? multiplier)
    {
        if (multiplier is not { } monomials)
        {
            plan.Convolve(sources, targets[0]);
            return;
        }

        (plan as HermitianConvolutionPlan)?.Convolve(sources, targets, monomials);
        (plan as CenteredConvolutionPlan)?.Convolve(sources, targets, monomials);
    }
}
