using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>An array as an edge reads or writes it: one long run of scalars, numbered as <see cref="Storage"/> says.</summary>
/// <remarks>
/// Where memory holds a part of that run as it is, codelets use it in place. The rest passes through a small stage, which is how ragged
/// rows, windows, boundaries, strides and reversal all cost no padded copy.
/// </remarks>
internal readonly unsafe struct ArrayMap
{
    /// <summary>A field, so that it is read where it lies.</summary>
    public readonly ArrayView View;

    public ArrayMap(in ArrayView view, Storage storage, int array)
        : this(view, storage.Operands.Rank, storage.Rows(array), storage.Columns(array))
    {
    }

    public ArrayMap(in ArrayView view, int rank, Extent rows, Extent columns)
    {
        (View, Rank, Rows, Columns) = (view, rank, rows, columns);
        ref readonly AxisView first = ref rank == 1 ? ref view.Columns : ref rank == 2 ? ref view.Rows : ref view.Planes;
        long slice = rank == 1 ? view.ElementScalars : rank == 2 ? columns.Length : rows.Length * columns.Length;
        Live = first.Live.Times(slice);
        Interior = view.Columns.Interior.Times(view.ElementScalars);
        HasPlainColumns = view.Columns.Stride == view.ElementScalars && view is { Conjugates: false, Folds: false, Sample: SampleType.Scalar, PartStride: 1 };

        bool wholeRows = rank < 3 || (view.Rows.Interior == rows && view.Rows.Stride == columns.Length);
        if (HasPlainColumns && (rank < 2 || Interior == columns) && wholeRows && first.Stride == slice)
        {
            Direct = first.Interior.Times(slice);
            DirectOffset = view.Offset(0, rank > 2 ? rows.Start : 0, 0) + (rank > 1 ? columns.Start : 0);
        }
    }

    /// <summary>A buffer of the engine's own, which holds just these scalars, in order.</summary>
    public ArrayMap(Extent scalars)
        : this(new ArrayView(AxisView.Absent, AxisView.Absent, new AxisView(scalars.Length, 1, scalars, -scalars.Start), 1), 1, default, default)
    {
    }

    public int Rank { get; }

    /// <summary>The rows that are numbered in each plane.</summary>
    public Extent Rows { get; }

    /// <summary>The scalars that are numbered in each row.</summary>
    public Extent Columns { get; }

    /// <summary>The scalars of each row that are live, and lie within the array.</summary>
    public Extent Interior { get; }

    /// <summary>Outside this, every scalar is zero or unwanted.</summary>
    public Extent Live { get; }

    /// <summary>The scalars that lie in memory in order.</summary>
    public Extent Direct { get; }

    /// <summary>The offset at which scalar 0 would lie, if it were among those.</summary>
    public long DirectOffset { get; }

    /// <summary>Whether the interior of each row lies in memory as it is.</summary>
    public bool HasPlainColumns { get; }

    /// <summary>The caller's array if it came with strides, or null if it is as dense as was planned.</summary>
    public StridedArray* Strided { get; init; }

    /// <summary>The maps of some arrays, inputs first.</summary>
    public static Pinned<ArrayMap> Of(ArrayView[] views, Storage storage) =>
        new(Arrays.Tabulate(views.Length, array => new ArrayMap(views[array], storage, array)));

    /// <summary>Another view, numbered like this one.</summary>
    public ArrayMap Numbering(in ArrayView view) => new(view, Rank, Rows, Columns) { Strided = Strided };

    /// <summary>For the map of a dense array, that of one with strides.</summary>
    /// <param name="array">The array, which must outlive the map.</param>
    /// <param name="axes">Its axes that are the planes, rows and columns.</param>
    public ArrayMap Over(StridedArray* array, int[] axes) => Numbering(array->Through(View, axes)) with { Strided = array };

    /// <summary>The distance between two items on a batch axis, given what it is in a dense array.</summary>
    public long BatchStride(int axis, long planned) => Strided == null || planned == 0 ? planned : Strided->Strides[axis];

    /// <summary>How many scalars from a given one on are all dead, or all lie in memory in order.</summary>
    public long UniformRun(long start) =>
        start >= Live.End ? long.MaxValue : start < Live.Start ? Live.Start - start : Direct.Contains(start) ? Direct.End - start : 0;
}
