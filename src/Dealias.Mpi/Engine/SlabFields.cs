using System.Numerics;
using Dealias.Model;
using Dealias.Requests;

namespace Dealias.Mpi;

/// <summary>Goes between the slabs of a real field and those of its modes.</summary>
/// <remarks>The inner axes are transformed on <em>sheets</em>, which are cut along axis 0 instead, and axis 0 on the slabs.</remarks>
internal sealed class SlabFields
{
    private readonly Channel _channel;
    private readonly Slab _field;
    private readonly Slab _modes;
    private readonly double[] _fieldSheet;
    private readonly Complex[] _modeSheet;
    private readonly Complex[] _halfway;
    private readonly FieldTransform<Complex>? _inner;
    private readonly FieldTransform<Complex>? _outer;

    public SlabFields(Channel channel, Slab field, Slab modes, Request request)
    {
        (_channel, _field, _modes) = (channel, field, modes);
        int[] sheet = [(int)SheetOf(field, channel.Rank).Rows.Length, .. field.WholeShape[1..]];
        _fieldSheet = new double[Request.Stride(sheet, -1)];
        _modeSheet = new Complex[(long)sheet[0] * modes.WholeShape[1] * modes.CellElements];
        _halfway = new Complex[modes.Length];
        _inner = sheet[0] == 0 ? null : new(sheet, [.. Enumerable.Range(1, sheet.Length - 1)], request);
        _outer = modes.Length == 0 ? null : new(modes.Lengths, [0], request);
    }

    public void ToModes(ReadOnlySpan<double> field, Operand<Complex> modes)
    {
        _channel.Shuffle.Run(field, _field.PatchOf, _fieldSheet, rank => SheetOf(_field, rank), _field.CellElements);
        Together(() => _inner?.ToModes<double>(_fieldSheet, _modeSheet));
        _channel.Shuffle.Run<Complex>(_modeSheet, rank => SheetOf(_modes, rank), _halfway, _modes.PatchOf, _modes.CellElements);
        Together(() => _outer?.ToModes<Complex>(_halfway, modes));
    }

    public void ToField(Operand<Complex> modes, Span<double> field)
    {
        Together(() => _outer?.ToField<Complex>(modes, _halfway));
        _channel.Shuffle.Run<Complex>(_halfway, _modes.PatchOf, _modeSheet, rank => SheetOf(_modes, rank), _modes.CellElements);
        Together(() => _inner?.ToField<double>(_modeSheet, _fieldSheet));
        _channel.Shuffle.Run(_fieldSheet, rank => SheetOf(_field, rank), field, _field.PatchOf, _field.CellElements);
    }

    public void Close()
    {
        _inner?.Close();
        _outer?.Close();
    }

    private Patch SheetOf(Slab slab, int rank) => new(DistributedArray.Share(slab.WholeShape[0], 1, rank, _channel.Size), new Extent(0, slab.WholeShape[1]));

    private void Together(Action work) => _channel.Together(() =>
    {
        work();
        return true;
    });
}
