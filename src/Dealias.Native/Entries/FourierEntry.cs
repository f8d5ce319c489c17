using System.Numerics;
using Dealias.Model;
using Dealias.Requests;

namespace Dealias.Native;

internal sealed unsafe class FourierEntry<T>(int[] shape, FourierOptions options) : Entry("a Fourier plan")
    where T : unmanaged
{
    private readonly FourierPlan<T> _plan = new(shape, options);
    private readonly int _points = Shapes.Count(shape, nameof(shape));

    public override int[] OutputShape => [.. _plan.SpectrumShape];

    public override void Transform(void* field, void* spectrum, bool isInverse)
    {
        Span<T> values = Arguments.Span<T>(field, _points, nameof(field));
        if (Element.Of<T>().IsSingle)
        {
            _plan.Run(values, Arguments.Span<ComplexSingle>(spectrum, _plan.SpectrumLength, nameof(spectrum)), isInverse);
        }
        else
        {
            _plan.Run(values, Arguments.Span<Complex>(spectrum, _plan.SpectrumLength, nameof(spectrum)), isInverse);
        }
    }

    public override void Dispose() => _plan.Dispose();
}
