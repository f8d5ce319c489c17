namespace Dealias.Engine;

/// <summary>How a call is watched. The default watches nothing.</summary>
internal readonly record struct CallControl(CancellationToken Cancellation, IProgress<double>? Progress)
{
    /// <summary>The address of the call's <see cref="MultiplierCall"/>, or 0 for the plain product.</summary>
    public nint Multiplier { get; init; }

    public bool IsWatched => Cancellation.CanBeCanceled || Progress is not null;
}
