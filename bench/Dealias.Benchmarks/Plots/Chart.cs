using ScottPlot;
using ScottPlot.TickGenerators;

namespace Dealias.Benchmarks.Plots;

/// <summary>Curves of a figure against size, on logarithmic axes.</summary>
internal sealed class Chart(string title, string xLabel, string yLabel)
{
    /// <summary>Each curve has the same colour in every chart.</summary>
    private static readonly string[] _order =
        ["Dealias", "HybridRcm", "HybridCs", "ExplicitRcm", "Explicit", "FFTW", "MKL", "FftFlat", "Math.NET"];

    private readonly Dictionary<string, List<(double Size, double Value)>> _curves = [];

    public void Add(string curve, double size, double value)
    {
        _curves.TryAdd(curve, []);
        _curves[curve].Add((size, value));
    }

    public void Save(string path)
    {
        using Plot plot = new();
        foreach ((string name, List<(double Size, double Value)> points) in _curves)
        {
            int place = Array.FindIndex(_order, known => name == known || name.StartsWith(known + " ", StringComparison.Ordinal));
            ScottPlot.Plottables.Scatter curve = plot.Add.Scatter(
                points.ConvertAll(point => Math.Log2(point.Size)), points.ConvertAll(point => Math.Log10(point.Value)), plot.Add.Palette.GetColor(place));
            curve.LegendText = name;
            curve.LineWidth = place == 0 ? 3 : 1.5f;
            curve.LinePattern = place >= Array.IndexOf(_order, "FFTW") ? LinePattern.DenselyDashed : LinePattern.Solid;
        }

        plot.Axes.Bottom.TickGenerator = new NumericAutomatic { IntegerTicksOnly = true, LabelFormatter = power => $"{Math.Pow(2, power):0}" };
        double[] ticks = [.. from power in Enumerable.Range(-2, 5) from digit in new[] { 1, 2, 5 } select digit * Math.Pow(10, power)];
        plot.Axes.Left.TickGenerator = new NumericManual([.. ticks.Select(Math.Log10)], [.. ticks.Select(tick => $"{tick:0.##}")]);
        plot.Title(title);
        plot.XLabel(xLabel);
        plot.YLabel(yLabel);
        plot.ShowLegend(Edge.Right);
        plot.SavePng(path, 820, 460);
    }
}
