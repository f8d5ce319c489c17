namespace Dealias.Layouts;

/// <summary>A layout that knows its own cost.</summary>
internal interface IEstimated
{
    /// <summary>The estimated cycles of one run, its children's included, on the cost model's scale.</summary>
    double Cost { get; }
}
