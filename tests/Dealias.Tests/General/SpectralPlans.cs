using Dealias.Engine;
using Dealias.Requests;

namespace Dealias.Tests.General;

/// <summary>Makes and calls a Hermitian or a centered plan, so that one test serves both.</summary>
internal static class SpectralPlans
{
    public static MultiArrayPlan<T> Create<T>(int[] shape, Request request, Pipeline pipeline, bool isHermitian)
        where T : unmanaged => isHermitian
        ? new HermitianConvolutionPlan<T>(shape, new Runner(request, pipeline))
        : new CenteredConvolutionPlan<T>(shape, new Runner(request, pipeline));

    /// <summary>Convolves by a multiplier, or with none by the plain product.</summary>
    public static void Convolve<T>(MultiArrayPlan<T> plan, Operand<T>[] sources, Operand<T>[] targets, Monomials? multiplier)
        where T : unmanaged
    {
        if (multiplier is not { } monomials)
        {
            plan.Convolve(sources, targets[0]);
            return;
        }

        (plan as HermitianConvolutionPlan<T>)?.Convolve(sources, targets, monomials);
        (plan as CenteredConvolutionPlan<T>)?.Convolve(sources, targets, monomials);
    }
}
