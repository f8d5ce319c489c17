using System.Numerics;
using Dealias.Model;
using Dealias.Requests;

namespace Dealias.Engine;

/// <summary>The powers of two that bring each item of each input into a safe range, and the outputs back. Such scaling is exact.</summary>
internal sealed unsafe class Scaling<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Request _request;
    private readonly Region<T>[] _regions;

    /// <summary>For each input, the exponents of the items that are scaled, by their offsets. Items of a batch may share an input.</summary>
    private readonly Dictionary<long, int>[] _exponents;

    /// <param name="request">The convolution.</param>
    /// <param name="regions">One item of each input, and of the output.</param>
    /// <param name="inputs">The inputs.</param>
    /// <param name="range">An item outside this goes to its top, which keeps the most of its small values.</param>
    public Scaling(Request request, Region<T>[] regions, T** inputs, SafeRange<T> range)
    {
        (_request, _regions, _exponents) = (request, regions, new Dictionary<long, int>[request.InputLengths.Length]);
        for (int input = 0; input < _exponents.Length; input++)
        {
            _exponents[input] = [];
            foreach (long offset in request.Batch?.Offsets(input) ?? [0])
            {
                if (SafeRange<T>.Exponent(regions[input], inputs[input] + offset) is int exponent && !range.Contains(exponent))
                {
                    _exponents[input][offset] = range.Most - exponent;
                }
            }
        }
    }

    /// <summary>What the first item of each input is scaled by.</summary>
    public int[] Exponents => Array.ConvertAll(_exponents, items => items.GetValueOrDefault(0));

    public bool Changes(int input) => _exponents[input].Count > 0;

    public void Apply(int input, T* copy)
    {
        foreach ((long offset, int exponent) in _exponents[input])
        {
            _regions[input].Scale(copy + offset, exponent);
        }
    }

    public void Undo(T* output)
    {
        (Batch? batch, int inputs) = (_request.Batch, _exponents.Length);
        for (long item = 0, items = batch?.Items ?? 1; item < items; item++)
        {
            int exponent = 0;
            for (int factor = 0; factor < _request.Kind.Degree; factor++)
            {
                exponent -= _exponents[factor % inputs].GetValueOrDefault(batch?.Offset(item, factor) ?? 0);
            }

            _regions[inputs].Scale(output + (batch?.Offset(item, inputs) ?? 0), exponent);
        }
    }
}
