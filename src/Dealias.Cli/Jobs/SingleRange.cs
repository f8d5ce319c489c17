using Dealias.Cli.Formats;

namespace Dealias.Cli.Jobs;

/// <summary>Watches the values that pass through single precision, for those that it cannot hold.</summary>
internal sealed class SingleRange
{
    private const double LeastNormal = 1.1754943508222875e-38;

    /// <summary>The largest finite magnitude of each input, as it was read.</summary>
    private readonly double[] _peaks = new double[2];
    private bool _inputHasInfinity;
    private bool _resultHasInfinity;

    /// <summary>What has been lost, as the start of a sentence; or null.</summary>
    public string? Loss =>
        float.IsInfinity((float)_peaks.Max()) ? $"an input has values up to {_peaks.Max():G3}, which became infinite"
        : _resultHasInfinity && !_inputHasInfinity ? $"the result has values beyond {float.MaxValue:G2}, which became infinite"
        : Array.Find(_peaks, peak => peak is > 0 and < LeastNormal) is > 0 and double faint
            ? $"an input has no value above {faint:G3}, so it lost its digits"
        : null;

    /// <param name="input">0 or 1.</param>
    /// <param name="channel">A real channel of it, or a block of one.</param>
    public void SeeInput(int input, Channel channel)
    {
        Magnitudes seen = channel.Values.Original;
        for (int index = channel.Index; channel.Values.Precision == Precision.Double && index < channel.Values.Length; index += channel.Count)
        {
            seen = (index == channel.Index ? default : seen).With(channel.Values[index]);
        }

        (_peaks[input], _inputHasInfinity) = (Math.Max(_peaks[input], seen.Peak), _inputHasInfinity || seen.HasInfinity);
    }

    /// <summary>For a real channel that was computed in single precision.</summary>
    public void SeeResult(Channel channel)
    {
        for (int index = channel.Index; index < channel.Values.Length; index += channel.Count)
        {
            _resultHasInfinity |= double.IsInfinity(channel.Values[index]);
        }
    }

    /// <summary>For a result that was computed in double precision, as a complex one is, and will be rounded as it is written.</summary>
    public void SeeResult(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            _resultHasInfinity |= double.IsFinite(value) && float.IsInfinity((float)value);
        }
    }
}
