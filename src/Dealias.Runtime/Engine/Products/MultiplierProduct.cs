using System.Numerics;
using System.Runtime.Intrinsics;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>
/// The bottom of a general convolution: forward leaves, the call's multiplier and inverse leaves, a block at a time. The multiplier works
/// on planes of the thread's own, so its outputs never overlap its inputs. A call with no multiplier gets the plain product.
/// </summary>
internal sealed unsafe class MultiplierProduct<T> : ElementwiseProduct<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly BlockWavenumbers<T> _wavenumbers;
    private readonly HalfSpectrum? _half;
    private readonly nint _planesOffset;
    private readonly nint _blockLeaves;
    private readonly int _plane;
    private readonly int _outputs;
    private readonly int _lanes;

    public MultiplierProduct(AxisLayout axis, Builder<T> builder)
        : base(axis, builder)
    {
        SpectrumBlockLayout blocks = new(axis);
        (_wavenumbers, _half, _planesOffset) = (new BlockWavenumbers<T>(axis), axis.Task.Half, (nint)axis.Bottom.RotatedScalars);
        (_blockLeaves, _plane, _outputs, _lanes) =
            ((nint)blocks.Leaves, blocks.PlaneScalars, axis.Edges.Length - Inputs, axis.Target.Lanes);
    }

    public override void Run(in Frame<T> frame, Remainder unit, Remainder partner, Worker<T> worker)
    {
        if (worker.Call.Multiplier == null)
        {
            base.Run(frame, unit, partner, worker);
            return;
        }

        LeafTwiddles<T> twiddles = Tables.Of(unit.Index, frame.Scratch);
        Planes<T> planes = new(frame.Scratch + _planesOffset, 2 * _plane, Inputs, _outputs);
        for (nint first = 0; first < Leaves; first += _blockLeaves)
        {
            BlockPlace<T> place = new(_wavenumbers, worker, (unit.Index * Leaves) + first, (int)Math.Min(_blockLeaves, Leaves - first));
            Remainder start = unit with { Row = unit.Row + (first * LeafPackets) };
            if (_half is null)
            {
                MultiplySpectra(frame, start, Tables.Skip(twiddles, first), planes, place);
            }
            else
            {
                MultiplyRealValues(frame, start, Tables.Skip(twiddles, first), planes, place);
            }
        }
    }

    private static int Padded(int values) =>
        (values + (SpectrumBlockLayout.GranuleBytes / sizeof(T)) - 1) & -(SpectrumBlockLayout.GranuleBytes / sizeof(T));

    /// <summary>Padding repeats a true value, so a multiplier never meets one that it does not expect.</summary>
    private static void Pad(T* plane, int values)
    {
        for (int value = values; value < Padded(values); value++)
        {
            plane[value] = plane[0];
        }
    }

    private static void Move<TVector>(TVector* packets, TVector* real, TVector* imaginary, nint count, bool toPlanes)
        where TVector : unmanaged
    {
        for (nint index = 0; toPlanes && index < count; index++)
        {
            real[index] = packets[2 * index];
            imaginary[index] = packets[(2 * index) + 1];
        }

        for (nint index = 0; !toPlanes && index < count; index++)
        {
            packets[2 * index] = real[index];
            packets[(2 * index) + 1] = imaginary[index];
        }
    }

    private void MultiplySpectra(
        in Frame<T> frame, Remainder start, in LeafTwiddles<T> twiddles, in Planes<T> planes, in BlockPlace<T> place)
    {
        int packets = place.Leaves * LeafPackets;
        for (int input = 0; input < Inputs; input++)
        {
            T* spectrum = At(frame, input, start);
            Forward(spectrum, spectrum, twiddles, place.Leaves);
            Move(spectrum, planes.Input(input), packets, toPlanes: true);
            Pad(planes.Input(input), packets * _lanes);
            Pad(planes.Input(input) + _plane, packets * _lanes);
        }

        place.Worker.Call.Multiplier->Multiply(planes, Padded(packets * _lanes), place);
        for (int output = 0; output < _outputs; output++)
        {
            T* spectrum = At(frame, Inputs + output, start);
            Move(spectrum, planes.Output(output), packets, toPlanes: false);
            Inverse(spectrum, spectrum, twiddles, place.Leaves);
        }
    }

    /// <summary>Every scalar of a packed Hermitian row's transform is one real value, so the packets serve as they lie.</summary>
    private void MultiplyRealValues(
        in Frame<T> frame, Remainder start, in LeafTwiddles<T> twiddles, in Planes<T> planes, in BlockPlace<T> place)
    {
        int values = (int)(place.Leaves * LeafScalars);
        for (int input = 0; input < Inputs; input++)
        {
            Forward(At(frame, input, start), planes.Input(input), twiddles, place.Leaves);
            Pad(planes.Input(input), values);
        }

        place.Worker.Call.Multiplier->Multiply(planes, Padded(values), place);
        for (int output = 0; output < _outputs; output++)
        {
            for (int imaginary = _lanes; _half!.IsOdd && imaginary < values; imaginary += 2 * _lanes)
            {
                Scalars.Clear(planes.Output(output) + imaginary, _lanes);
            }

            Inverse(planes.Output(output), At(frame, Inputs + output, start), twiddles, place.Leaves);
        }
    }

    /// <summary>Copies between packets and a pair of planes, a vector at a time.</summary>
    private void Move(T* packets, T* real, nint count, bool toPlanes)
    {
        switch (_lanes * sizeof(T))
        {
            case 64:
                Move((Vector512<byte>*)packets, (Vector512<byte>*)real, (Vector512<byte>*)(real + _plane), count, toPlanes);
                break;
            case 32:
                Move((Vector256<byte>*)packets, (Vector256<byte>*)real, (Vector256<byte>*)(real + _plane), count, toPlanes);
                break;
            case 16:
                Move((Vector128<byte>*)packets, (Vector128<byte>*)real, (Vector128<byte>*)(real + _plane), count, toPlanes);
                break;
            default:
                Move(packets, real, real + _plane, count, toPlanes);
                break;
        }
    }
}
