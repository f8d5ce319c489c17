using System.Numerics;
using Dealias.Codelets;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>
/// Packs the modes F of a row into z[k] = (F[k] + conj F[n − k]) + i·exp(πik/n)·(F[k] − conj F[n − k]) for k below n, and unpacks them.
/// Where either mode is padding, it is not read.
/// </summary>
/// <example>
/// For modes 0 to 7 at M = 24, n is 12. z[0] to z[4] read only F[k], z[5] to z[7] read both, and z[8] to z[11] only F[12 − k].
/// </example>
internal sealed unsafe class HermitianPacking<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly PacketRun[] _runs;
    private readonly LeafCodelet<T> _unpack;
    private readonly Pinned<T> _roots;
    private readonly Pinned<T> _laneRoots;
    private readonly nint _modeScalars;
    private readonly nint _wholePackets;
    private readonly int _packet;
    private readonly int _zeroLanes;
    private readonly int _firstImaginary;

    /// <summary>
    /// The mirror of packet j ends with the first value of packet n/W − j. In a row of packets, it starts one packet before.
    /// </summary>
    private readonly int _lead;

    public HermitianPacking(HermitianLayout layout, Builder<T> builder)
    {
        (int width, int lanes, long length) = (layout.Axis.Width, builder.Target.Lanes, layout.Axis.Task.Residues.Order);
        (PackedPackets, ModePackets, _packet) = ((nint)layout.PackedPackets, (nint)layout.ModePackets, builder.Target.Packet);
        (_lead, _zeroLanes) = width > 1 ? (1, 1) : (0, lanes);
        _modeScalars = layout.Form == CodeletForm.Interleaved ? (nint)(2 * layout.Half.Modes) : ModePackets * _packet;
        _wholePackets = _modeScalars / _packet;
        _firstImaginary = lanes;
        _runs = Runs(kind => builder.Leaf(new CodeletKey(kind, Form: layout.Form)));
        _unpack = builder.Leaf(new CodeletKey(CodeletKind.HermitianUnpack, Form: layout.Form));

        _roots = new Pinned<T>(2 * PackedPackets);
        for (nint packet = 0; packet < PackedPackets; packet++)
        {
            Twiddles<T>.Write(_roots.Start + (2 * packet), length + (2L * packet * width), 1, 4 * length);
        }

        _laneRoots = new Pinned<T>(_packet + 1);
        for (int lane = 0; lane < width; lane++)
        {
            Twiddles<T>.Write(_laneRoots.Start + lane, lane, 1, 2 * length, imaginaryOffset: lanes);
        }

        // Unpacking quadruples, and the two transforms multiply by n. With odd M, half of the points are dropped.
        _laneRoots.Start[_packet] = T.CreateTruncating((layout.Half.IsOdd ? 0.5 : 0.25) / length);
    }

    public nint PackedPackets { get; }

    public nint ModePackets { get; }

    /// <summary>Writes some of the packets of z. The imaginary part of F[0] is not used.</summary>
    public void Pack(T* modes, T* packed, nint start, nint end, Worker<T> worker)
    {
        foreach (ref readonly PacketRun run in _runs.AsSpan())
        {
            (nint first, nint last) = (Math.Max(start, run.Start), Math.Min(end, run.End));
            if (run.Codelet is null)
            {
                Scalars.Clear(packed + (first * _packet), (last - first) * _packet);
            }
            else if (first < last)
            {
                T* own = run.StagesOwn ? Stage(modes, first, 1, worker.Stage) : modes + (first * _packet);
                nint mirror = PackedPackets - (last - 1) - _lead;
                T* mirrored = run.StagesMirror ? Stage(modes, mirror, 2, worker.Stage + _packet) : modes + (mirror * _packet);
                Run(run.Codelet, own, mirrored, packed + (first * _packet), first, last);
            }
        }

        for (int lane = 0; start == 0 && lane < _zeroLanes; lane++)
        {
            packed[lane] = packed[_firstImaginary + lane] = modes[lane];
        }
    }

    /// <summary>Writes some of the packets of F.</summary>
    public void Unpack(T* packed, T* modes, nint start, nint end, Worker<T> worker)
    {
        if (start == 0)
        {
            // z is periodic, and only mode 0 reads z[n].
            Scalars.Copy(packed, packed + (PackedPackets * _packet), _packet);
        }

        nint whole = Math.Min(end, _wholePackets);
        if (start < whole)
        {
            Unpack(packed, modes + (start * _packet), start, whole);
        }

        if (whole < end)
        {
            Unpack(packed, worker.Stage, whole, end);
            Scalars.Copy(worker.Stage, modes + (whole * _packet), _modeScalars - (whole * _packet));
        }
    }

    private void Unpack(T* packed, T* target, nint first, nint last) =>
        Run(_unpack, packed + (first * _packet), packed + ((PackedPackets - (last - 1) - _lead) * _packet), target, first, last);

    private void Run(LeafCodelet<T> codelet, T* own, T* mirrored, T* target, nint first, nint last) =>
        codelet.Run(ref *own, ref *mirrored, ref *target, ref _roots.Start[2 * first], ref *_laneRoots.Start, (nuint)(last - first));

    /// <summary>Copies packets that reach past the last mode, with zeros after it.</summary>
    private T* Stage(T* modes, nint first, int packets, T* stage)
    {
        nint present = _modeScalars - (first * _packet);
        Scalars.Copy(modes + (first * _packet), stage, present);
        Scalars.Clear(stage + present, (packets * _packet) - present);
        return stage;
    }

    private PacketRun[] Runs(Func<CodeletKind, LeafCodelet<T>> codelet)
    {
        // A mirror is first ragged, for at most two packets, and then whole.
        nint firstMirrored = PackedPackets - _lead - ModePackets + 1;
        nint firstWhole = PackedPackets - _wholePackets + 1;
        long[] cuts = [0, _wholePackets, ModePackets, firstMirrored, Math.Min(firstMirrored + 1, firstWhole), firstWhole, PackedPackets];
        cuts = [.. cuts.Where(new Extent(0, PackedPackets + 1).Contains).Distinct().Order()];
        return [.. cuts.Zip(cuts.Skip(1), (start, end) =>
        {
            (bool own, bool mirror) = (start < ModePackets, start >= firstMirrored);
            CodeletKind kind = !mirror ? CodeletKind.HermitianPackOwn : own ? CodeletKind.HermitianPack : CodeletKind.HermitianPackMirror;
            return new PacketRun(
                (nint)start, (nint)end, own || mirror ? codelet(kind) : null, own && start >= _wholePackets, mirror && start < firstWhole);
        })];
    }

    /// <summary>Packets of z that are made alike: by one codelet, or by none if they are zero. One that is staged stands alone.</summary>
    private readonly record struct PacketRun(nint Start, nint End, LeafCodelet<T>? Codelet, bool StagesOwn, bool StagesMirror);
}
