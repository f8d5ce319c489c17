using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>Taps whose inputs lie one step apart, as <see cref="DirectLayout"/> describes.</summary>
/// <param name="Plane">The plane of the first tap's input, counted from that of the first input that reaches the output.</param>
/// <param name="Row">Its row.</param>
/// <param name="Column">Its scalar within the row.</param>
/// <param name="Tap">The first tap's scalar in the kernel. The taps fall as the inputs rise.</param>
/// <param name="Count">The number of taps.</param>
internal readonly record struct TapRun(int Plane, int Row, int Column, int Tap, int Count)
{
    /// <summary>Runs that hold each tap once.</summary>
    public static TapRun[] Of(DirectLayout layout)
    {
        (int planes, int rows, int columns) =
            ((int)layout.Kernel.Planes.Length, (int)layout.Kernel.Rows.Length, (int)layout.Kernel.Columns.Length);
        (int length, int spacing) = layout.StepsByRows ? (rows, 1) : (columns, layout.VectorColumns);
        List<TapRun> runs = new((int)layout.Runs);
        for (int plane = 0; plane < planes; plane++)
        {
            for (int line = 0; line < (layout.StepsByRows ? columns : rows); line++)
            {
                for (long stretch = 0; stretch < length; stretch += spacing * DirectLayout.TapsInSequence)
                {
                    for (int first = (int)stretch; first < Math.Min(stretch + spacing, length); first++)
                    {
                        (int row, int column) = layout.StepsByRows ? (first, line) : (line, first);
                        int tap = (int)layout.Taps - 1 - ((((plane * rows) + row) * columns) + column);
                        int count = Math.Min(DirectLayout.TapsInSequence, ((length - first - 1) / spacing) + 1);
                        runs.Add(new TapRun(plane, row, column * layout.Element, tap * layout.TapScalars, count));
                    }
                }
            }
        }

        return [.. runs];
    }
}
