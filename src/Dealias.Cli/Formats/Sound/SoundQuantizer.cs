namespace Dealias.Cli.Formats.Sound;

/// <summary>Rounds samples to whole numbers of some bits, with no dither.</summary>
internal sealed class SoundQuantizer(int bits)
{
    private readonly int _full = 1 << (bits - 1);

    /// <summary>The samples that were outside [−1, 1] by more than rounding. NaN becomes 0, uncounted.</summary>
    public long Clipped { get; private set; }

    public int Level(double sample)
    {
        double level = Math.Round(sample * _full);
        Clipped += Math.Abs(level) > _full ? 1 : 0;
        return double.IsNaN(level) ? 0 : (int)Math.Clamp(level, -_full, _full - 1);
    }
}
