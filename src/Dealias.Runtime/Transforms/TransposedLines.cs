using System.Numerics;
using Dealias.Engine;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Transforms;

/// <summary>Complex rows that are transformed as the columns of a copy, since they are too short or too awkward to fill the lanes alone.</summary>
internal sealed unsafe class RowsAsColumns<T> : Lines<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Columns<T> _columns;
    private readonly nint _length;
    private readonly nint _copyScalars;

    public RowsAsColumns(Builder<T> builder, int length, nint rows, Scales scales)
    {
        Gangs = StripCosts.Gangs(builder.Target, length, rows);
        (_columns, _length, _copyScalars) = (new Columns<T>(builder, length, Gangs.Size, scales), length, (nint)Layout.Pitch(2L * length * Gangs.Size));
        (SharedScalars, TableScalars) = (_copyScalars + _columns.SharedScalars, _columns.TableScalars);
    }

    public override void Run(in Gang<T> gang, Worker<T> worker)
    {
        T* copy = gang.Scratch;
        new Transposition<T>(copy, 2 * Gangs.Size, gang.Source, gang.SourceStep, 2).Run(_length, gang.Count, Transposition<T>.Way.FromDense, SampleType.Scalar);

        // A strip takes at least a packet. Lanes beyond the rows hold stale values, which meet no others.
        _columns.Run(gang with { Source = copy, Target = copy, Count = Math.Max(gang.Count, Gangs.Granule), Scratch = copy + _copyScalars }, worker);
        new Transposition<T>(copy, 2 * Gangs.Size, gang.Target, gang.TargetStep, 2).Run(_length, gang.Count, Transposition<T>.Way.ToDense, SampleType.Scalar);
    }
}

/// <summary>Columns that are transformed as the rows of a copy, since they are real, or too few to fill the lanes.</summary>
internal sealed unsafe class ColumnsAsRows<T> : Lines<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>So many columns use whole cache lines.</summary>
    private const int UsualColumns = 16;

    private readonly Lines<T> _rows;
    private readonly AxisShape _axis;
    private readonly nint _pitch;
    private readonly nint _copyScalars;

    /// <param name="axis">The axis.</param>
    /// <param name="rows">What transforms as many rows as <see cref="Copied"/> says.</param>
    public ColumnsAsRows(AxisShape axis, Lines<T> rows)
    {
        // Rows that go in gangs take each of these whole.
        (_rows, _axis, _pitch, Gangs) = (rows, axis, (nint)Layout.Pitch(axis.SpectrumScalars), rows.Gangs.Size > 1 ? rows.Gangs : new(1, Copied(axis)));
        _copyScalars = _pitch * Gangs.Size;
        (SharedScalars, WorkerScalars, TableScalars) = ((2 * _copyScalars) + rows.SharedScalars, rows.WorkerScalars, rows.TableScalars);
        Spectrum = rows.Spectrum;
    }

    public static int Copied(AxisShape axis) => (int)Math.Min(axis.Inner, UsualColumns);

    public override void Run(in Gang<T> gang, Worker<T> worker)
    {
        T* before = gang.Scratch, after = before + _copyScalars;
        Move(gang.Source, before, gang.Count, gang.IsInverse, Transposition<T>.Way.ToDense);
        Gang<T> rows = gang with { Count = Math.Min(gang.Count, _rows.Gangs.Size), SourceStep = _pitch, TargetStep = _pitch, Scratch = after + _copyScalars };
        for (nint row = 0; row < gang.Count; row += rows.Count)
        {
            _rows.Run(rows with { Source = before + (row * _pitch), Target = after + (row * _pitch) }, worker);
        }

        Move(gang.Target, after, gang.Count, !gang.IsInverse, Transposition<T>.Way.FromDense);
    }

    private void Move(T* array, T* copy, nint columns, bool isSpectrum, Transposition<T>.Way way)
    {
        (int element, int length) = isSpectrum ? (2, _axis.SpectrumLength) : (_axis.FieldElement, _axis.Length);
        new Transposition<T>(array, element * _axis.Inner, copy, _pitch, element).Run(length, columns, way, SampleType.Scalar);
    }
}
