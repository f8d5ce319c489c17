using System.Runtime.CompilerServices;

namespace Dealias.Tests.Checking;

/// <summary>A sum of products that keeps the rounding error of every product and every addition.</summary>
internal struct CompensatedSum
{
    private double _sum;
    private double _error;

    public readonly double Value => double.IsFinite(_sum) ? _sum + _error : _sum;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double left, double right)
    {
        double product = left * right;
        double sum = _sum + product;
        double added = sum - _sum;
        _error += Math.FusedMultiplyAdd(left, right, -product) + (_sum - (sum - added)) + (product - added);
        _sum = sum;
    }
}
