using System.Numerics;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>Accumulates the contributions of residues that are computed in different ways.</summary>
internal sealed unsafe class ResidueSum<T> : Solver<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Part[] _parts;
    private readonly long _outputScalars;
    private readonly int _inputs;

    public ResidueSum(SumLayout layout, Builder<T> builder)
    {
        _inputs = layout.Storage.Operands.InputCount;
        _outputScalars = layout.Storage.Scalars(_inputs).Length;
        _parts = new Part[layout.Children.Length];
        double cost = builder.Costs.Of(layout);
        long spectrum = 0;
        for (int index = 0; index < _parts.Length; index++)
        {
            Layout part = layout.Children[index];
            bool numbersAlike = part.Storage.Form == layout.Storage.Form;
            _parts[index] = new Part(builder.Solver(part), spectrum, builder.Costs.Of(part) / cost, numbersAlike ? null : part.Storage);
            spectrum += part.SpectrumScalars;
        }
    }

    public override void Run(in Job<T> job, Worker<T> worker)
    {
        if (RoundedOutput<T>.IsNeeded(job, _inputs))
        {
            RoundedOutput<T>.Run(this, _outputScalars, job, worker);
            return;
        }

        foreach (Part part in _parts)
        {
            Job<T> own = job with { Spectrum = job.Spectrum + part.Spectrum, Share = job.Share * part.Share };
            if (part.Storage is null)
            {
                part.Solver.Run(own, worker);
            }
            else
            {
                RunRenumbered(part.Solver, part.Storage, own, worker);
            }
        }
    }

    /// <summary>Packed and unpacked residues round rows up differently, so they number the same arrays differently.</summary>
    private static void RunRenumbered(Solver<T> solver, Storage storage, in Job<T> job, Worker<T> worker)
    {
        ArrayMap* maps = stackalloc ArrayMap[storage.Operands.Count];
        for (int array = 0; array < storage.Operands.Count; array++)
        {
            maps[array] = new ArrayMap(job.Maps[array].View, storage, array);
        }

        solver.Run(job with { Maps = maps }, worker);
    }

    private sealed record Part(Solver<T> Solver, long Spectrum, double Share, Storage? Storage);
}
