using System.Numerics;

namespace Dealias.Tests.General;

public class CorrelatingMultiplierTests
{
    [Theory]
    [InlineData(16)]
    [InlineData(7)]
    [InlineData(39)]
    public void TheNegativeLagsEndTheCyclicResult(int period)
    {
        using GeneralConvolutionPlan<double> plan = new([4], options: new() { Mode = ConvolutionMode.Circular, PaddedLengths = [period] });
        double[] lags = new double[plan.OutputLength];
        plan.Convolve([new double[] { 1, 2, 3, 4 }, new double[] { 1, 10, 100, 1000 }], [lags], default(Correlating));
        Assert.Equal([4321, 432, 43, 4, .. new double[period - 7], 1000, 2100, 3210], lags, (left, right) => Math.Abs(left - right) < 1e-11);
    }

    private readonly struct Correlating : IMultiplier
    {
        public void Multiply<T>(SpectrumBlock<T> block)
            where T : unmanaged, IFloatingPointIeee754<T>
        {
            for (int index = 0; index < block.Length; index++)
            {
                (T a, T b, T c, T d) = (block.InputReal(0)[index], block.InputImaginary(0)[index], block.InputReal(1)[index], block.InputImaginary(1)[index]);
                (block.OutputReal(0)[index], block.OutputImaginary(0)[index]) = ((a * c) + (b * d), (b * c) - (a * d));
            }
        }
    }
}
