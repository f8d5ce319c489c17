using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>A copy of an input as a linear problem sees it, with its boundary, from which single outputs are summed.</summary>
internal sealed unsafe class DenseInput<T> : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The terms that are added in sequence. Their sums are added with compensation.</summary>
    private const int RunTerms = 64;

    private readonly NativeBuffer _values;
    private readonly long _planes;
    private readonly long _rows;
    private readonly long _columns;
    private readonly int _parts;

    public DenseInput(T* input, in ArrayView view)
    {
        ArrayMap map = MapOf(view);
        (_planes, _rows, _columns, _parts) = (view.Planes.Live.End, view.Rows.Live.End, view.Columns.Live.End, view.ElementScalars);
        _values = new NativeBuffer(map.Live.End * sizeof(T));
        Staging<T>.Gather(input, map, 0, map.Live.End, (T*)_values.Start);
    }

    /// <summary>Numbers the scalars of an input, whose indices start at 0, with no gaps.</summary>
    public static ArrayMap MapOf(in ArrayView view) => new(view, 3, view.Rows.Live, view.Columns.Live.Times(view.ElementScalars));

    /// <summary>Writes one output of the convolution with a kernel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(DenseInput<T> kernel, long plane, long row, long column, T* output)
    {
        (Extent planes, Extent rows) = (Reach(plane, _planes, kernel._planes), Reach(row, _rows, kernel._rows));
        (Extent columns, Complex sum, Complex lost) = (Reach(column, _columns, kernel._columns), 0, 0);
        for (long i = planes.Start; i < planes.End; i++)
        {
            for (long j = rows.Start; j < rows.End; j++)
            {
                for (long k = columns.Start; k < columns.End; k += RunTerms)
                {
                    Complex run = Run(At(i, j, k), kernel.At(plane - i, row - j, column - k), Math.Min(RunTerms, columns.End - k)) - lost;
                    (sum, lost) = (sum + run, sum + run - sum - run);
                }
            }
        }

        output[_parts - 1] = T.CreateTruncating(sum.Imaginary);
        output[0] = T.CreateTruncating(sum.Real);
    }

    public void Dispose() => _values.Dispose();

    private static Extent Reach(long output, long signal, long kernel) => new Extent(output - kernel + 1, output + 1).Within(new Extent(0, signal));

    private static Complex Number(T* parts) => new(double.CreateTruncating(parts[0]), double.CreateTruncating(parts[1]));

    private T* At(long plane, long row, long column) => (T*)_values.Start + (((((plane * _rows) + row) * _columns) + column) * _parts);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Complex Run(T* values, T* taps, long count)
    {
        (double real, Complex complex) = (0, 0);
        for (long term = 0; _parts == 1 && term < count; term++)
        {
            real += double.CreateTruncating(values[term]) * double.CreateTruncating(taps[-term]);
        }

        for (long term = 0; _parts == 2 && term < count; term++)
        {
            complex += Number(values + (2 * term)) * Number(taps - (2 * term));
        }

        return complex + real;
    }
}
