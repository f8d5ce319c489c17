using System.Numerics;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>What an axis does with a unit once all its passes are done: subconvolutions, or on the last axis, leaves and a product.</summary>
internal abstract class Bottom<T>(AxisLayout axis)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly long _unitSpectrum = axis.Bottom.SpectrumScalars;

    /// <param name="frame">The buffers.</param>
    /// <param name="unit">The unit.</param>
    /// <param name="partner">The unit with the conjugate roots, if the axis pairs them; otherwise the unit itself.</param>
    /// <param name="worker">The thread.</param>
    public abstract void Run(in Frame<T> frame, Remainder unit, Remainder partner, Worker<T> worker);

    /// <summary>Where a unit's part of the stored spectrum starts.</summary>
    protected long Spectrum(in Frame<T> frame, Remainder unit) => frame.Spectrum + (unit.Index * _unitSpectrum);
}
