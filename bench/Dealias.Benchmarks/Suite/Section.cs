namespace Dealias.Benchmarks.Suite;

/// <summary>One table of the suite. Every subclass is found and run by its name.</summary>
internal abstract class Section
{
    /// <summary>The name that selects it on the command line.</summary>
    public abstract string Name { get; }

    /// <summary>What its figures are, in one sentence.</summary>
    public abstract string Description { get; }

    /// <summary>The seed of its random shapes, if it has any.</summary>
    public int Seed { get; set; }

    public static Section[] All() =>
        [.. typeof(Section).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Section)) && !type.IsAbstract)
            .Select(type => (Section)Activator.CreateInstance(type)!).OrderBy(section => section.Name, StringComparer.Ordinal)];

    /// <param name="seconds">How long to take turns for each figure.</param>
    public abstract IEnumerable<Figure> Measure(double seconds);
}
