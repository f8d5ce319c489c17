using System.Globalization;

namespace Dealias.Cli.Formats.Text;

/// <summary>Writes an array as text, with the fewest digits that read back to the same values.</summary>
internal static class TableWriter
{
    /// <summary>
    /// Writes a 1D array as a column, and any other as one line per row. Beyond 2D, a comment gives the shape and a blank line
    /// ends each plane. Complex values look like 1.5-2j.
    /// </summary>
    public static void Write(TextWriter writer, DataArray array, Precision precision, char separator = ' ')
    {
        int[] shape = array.Shape;
        int columns = shape.Length == 1 ? 1 : shape[^1];
        int parts = array.IsComplex ? 2 : 1;
        int rows = array.Values.Length / parts / columns;
        if (shape.Length > 2)
        {
            writer.WriteLine($"# shape: {string.Join('x', shape)}");
        }

        // Two whole numbers around a comma would look like one number with a decimal comma.
        bool needsPoint = separator == ',' && columns == 2 && !array.IsComplex;
        for (int row = 0, next = 0; row < rows; row++)
        {
            if (shape.Length > 2 && row > 0 && row % shape[^2] == 0)
            {
                writer.WriteLine();
            }

            for (int column = 0; column < columns; column++)
            {
                if (column > 0)
                {
                    writer.Write(separator);
                }

                WriteNumber(writer, array.Values[next++], precision, needsSign: false, needsPoint);
                if (array.IsComplex)
                {
                    WriteNumber(writer, array.Values[next++], precision, needsSign: true, needsPoint);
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
            ? ((float)value).TryFormat(text, out int length, provider: CultureInfo.InvariantCulture)
            : value.TryFormat(text, out length, provider: CultureInfo.InvariantCulture);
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
