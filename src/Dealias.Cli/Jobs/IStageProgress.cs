namespace Dealias.Cli.Jobs;

/// <summary>Hears which stage the work is in, and what fraction of that stage is done.</summary>
internal interface IStageProgress : IProgress<double>
{
    void Begin(string stage);
}
