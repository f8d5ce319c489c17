using System.Numerics;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>The bottom of the first axis with RCM: the slices at k and −k go into one subconvolution (the paper's operator C, section 5).</summary>
/// <remarks>
/// The slice at −k is conjugated on the way in and out. Its transform at j is then the conjugate of the spectrum at (−k, −j), which is
/// what the operator needs at (k, j). So the inner axes pair nothing, and each residue of theirs is independent.
/// </remarks>
internal sealed unsafe class PairedSlices<T> : Bottom<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Subconvolution<T> _inner;
    private readonly LeafCodelet<T> _conjugate;
    private readonly long[] _rowScalars;
    private readonly int[]? _firstUnitPartners;
    private readonly long _innerSpectrum;
    private readonly long _gangs;
    private readonly long _copyScalars;
    private readonly long _ownScalars;
    private readonly nint _rows;
    private readonly int _gang;
    private readonly int _packet;

    public PairedSlices(AxisLayout axis, Builder<T> builder)
        : base(axis)
    {
        _inner = builder.Subconvolution(axis.Inner!);
        _conjugate = builder.Leaf(CodeletUses.Conjugate);
        (_rowScalars, _rows, _gang, _packet) = (axis.RowScalars, (nint)axis.UnitRows, axis.Gang, axis.Target.Packet);
        (_innerSpectrum, _gangs, _copyScalars, _ownScalars) =
            (axis.Inner!.SpectrumScalars, axis.Bottom.Gangs, axis.Bottom.RowCopyScalars, axis.Bottom.ScratchScalars);
        if (axis.Task.Residues.First == 0)
        {
            DigitOrder order = axis.Order;
            _firstUnitPartners = new int[_rows];
            for (int row = 0; row < _rows; row++)
            {
                _firstUnitPartners[row] = (int)order.Partner(row, isResidueZero: true);
            }
        }
    }

    public override void Run(in Frame<T> frame, Remainder unit, Remainder partner, Worker<T> worker)
    {
        int inputs = _rowScalars.Length - 1;
        T** slices = stackalloc T*[2 * _rowScalars.Length * _gang];
        T** firsts = stackalloc T*[2 * _rowScalars.Length];
        nint* offsets = stackalloc nint[2 * _rowScalars.Length * _gang];
        int[]? partners = unit.Index == 0 ? _firstUnitPartners : null;
        nint row = 0;
        for (long gang = 0; ; gang++)
        {
            int lanes = 0;
            for (T* copy = frame.Scratch; row < _rows && lanes < _gang; row++)
            {
                (nint own, nint other) = (unit.Row + row, partner.Row + (partners?[row] ?? (_rows - 1 - row)));
                if (unit != partner || other >= own)
                {
                    Pair(frame, own, other, slices + lanes++, own == other ? copy : null);
                    copy += own == other ? _copyScalars : 0;
                }
            }

            if (lanes == 0)
            {
                return;
            }

            // Spare lanes repeat the first.
            for (int array = 0; array < 2 * _rowScalars.Length; array++)
            {
                T* first = firsts[array] = slices[array * _gang];
                for (int lane = 0; lane < _gang; lane++)
                {
                    offsets[(array * _gang) + lane] = lane < lanes ? (nint)(slices[(array * _gang) + lane] - first) : 0;
                }
            }

            long spectrum = gang < _gangs
                ? Spectrum(frame, unit) + (gang * _innerSpectrum) : Spectrum(frame, partner) + ((gang - _gangs) * _innerSpectrum);
            _inner.Run(firsts, offsets, spectrum, frame.Scratch + _ownScalars, worker);
            for (int lane = 0; lane < lanes && frame.Buffers[inputs] != null; lane++)
            {
                T* result = slices[(((2 * inputs) + 1) * _gang) + lane];
                Conjugate(result, result, inputs);
            }
        }
    }

    /// <summary>Fills one lane of a gang. A row that is its own partner is conjugated into a copy, whose result is dropped.</summary>
    private void Pair(in Frame<T> frame, nint row, nint partnerRow, T** lane, T* copy)
    {
        int inputs = _rowScalars.Length - 1;
        for (int array = 0; array <= inputs; array++)
        {
            T* own = null;
            T* other = null;
            if (frame.Buffers[array] != null)
            {
                own = frame.Buffers[array] + (row * _rowScalars[array]);
                T* source = frame.Buffers[array] + (partnerRow * _rowScalars[array]);
                other = copy == null ? source : copy;
                if (array < inputs)
                {
                    Conjugate(source, other, array);
                }
            }

            lane[(array < inputs ? array : 2 * inputs) * _gang] = own;
            lane[(array < inputs ? inputs + array : (2 * inputs) + 1) * _gang] = other;
            copy += copy == null ? 0 : _rowScalars[array];
        }
    }

    private void Conjugate(T* source, T* target, int array) =>
        _conjugate.Run(ref *source, ref *source, ref *target, ref *source, ref *source, (nuint)(_rowScalars[array] >> BitOperations.Log2((uint)_packet)));
}
