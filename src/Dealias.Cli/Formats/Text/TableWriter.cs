using System.Globalization;

namespace Dealias.Cli.Formats.Text;

/// <summary>Writes an array as text, with the fewest digits that read back to the same values.</summary>
internal static class TableWriter
{
    private static readonly NumberFormatInfo _symbols = new()
    {
        NaNSymbol = "nan",
        PositiveInfinitySymbol = "inf",
        NegativeInfinitySymbol = "-inf",
    };

    /// <summary>
    /// Writes a 1D array as a column, and any other as one line per row. Beyond 2D, a comment gives the shape and a blank line
    /// ends each plane. Complex values look like 1.5-2j, and those that are not finite like nan and -inf.
    /// </summary>
    public static void Write(TextWriter writer, BlockedArray array, Precision precision, char separator = ' ')
    {
        long[] shape = array.Shape;
        int columns = shape.Length == 1 ? 1 : (int)shape[^1];
        int rowLength = array.IsComplex ? 2 * columns : columns;
        if (shape.Length > 2)
        {
            writer.WriteLine($"# shape: {string.Join('x', shape)}");
        }

        // Two whole numbers around a comma would look like one number with a decimal comma.
        bool needsPoint = separator == ',' && columns == 2 && !array.IsComplex;
        long row = 0;
        foreach (ReadOnlyMemory<double> block in array.Blocks)
        {
            for (int start = 0; start < block.Length; start += rowLength, row++)
            {
                if (shape.Length > 2 && row > 0 && row % shape[^2] == 0)
                {
                    writer.WriteLine();
                }

                WriteRow(block.Span.Slice(start, rowLength));
            }
        }

        void WriteRow(ReadOnlySpan<double> values)
        {
            for (int next = 0; next < values.Length;)
            {
                if (next > 0)
                {
                    writer.Write(separator);
                }

                WriteNumber(writer, values[next++], precision, needsSign: false, needsPoint);
                if (array.IsComplex)
                {
                    WriteNumber(writer, values[next++], precision, needsSign: true, needsPoint);
                    writer.Write('j');
                }
            }

            writer.WriteLine();
        }
    }

    private static void WriteNumber(TextWriter writer, double value, Precision precision, bool needsSign, bool needsPoint)
    {
        Span<char> text = stackalloc char[32];
        _ = precision == Precision.Single
            ? ((float)value).TryFormat(text, out int length, provider: _symbols)
            : value.TryFormat(text, out length, provider: _symbols);
        if (needsSign && text[0] != '-')
        {
            writer.Write('+');
        }

        writer.Write(text[..length]);
        if (needsPoint && !text[..length].TrimStart('-').ContainsAnyExceptInRange('0', '9'))
        {
            writer.Write(".0");
        }
    }
}
