using Dealias.Codelets;
using Dealias.Model;

namespace Dealias.Layouts;

/// <summary>The arrays that pass through the axes, inputs first, and the indices of each that the buffers hold.</summary>
/// <param name="Target">The vectors in use.</param>
/// <param name="Extents">For each array and axis, indices of complex values. A tiled last axis is rounded out to whole packets.</param>
/// <param name="Hosts">For each output, the input whose place it may take, or −1.</param>
internal sealed record Operands(VectorTarget Target, Extent[][] Extents, int[] Hosts)
{
    public int Count => Extents.Length;

    public int InputCount => Extents.Length - Hosts.Length;

    public int Rank => Extents[0].Length;

    /// <summary>The arrays of a problem, by a recipe's method and instruction set. RCM packs pairs of real values along the last axis.</summary>
    public static Operands Of(Problem problem, Recipe recipe, LastAxis kind)
    {
        VectorTarget target = new(recipe.InstructionSet, problem.IsSingle);
        var extents = new Extent[problem.Inputs.Length + problem.OutputCount][];
        int[] hosts = new int[problem.OutputCount];
        for (int array = 0; array < extents.Length; array++)
        {
            int output = array - problem.Inputs.Length;
            extents[array] = (Extent[])(output < 0 ? problem.Inputs[array] : problem.Output).Clone();
            ref Extent last = ref extents[array][problem.Rank - 1];
            last = last.InRunsOf(MethodRules.IsRcm(recipe.Method) ? 2 : 1);
            last = kind == LastAxis.Tiled ? last.InRunsOf(target.Lanes).Times(target.Lanes) : last;
            if (output >= 0)
            {
                hosts[output] = output < problem.Inputs.Length ? output : -1;
            }
        }

        return new Operands(target, extents, hosts);
    }

    /// <summary>The number of packets that an array has for each index of an axis. Each row of the last axis is rounded up to whole packets.</summary>
    public long Slice(int array, int axis)
    {
        long packets = 1;
        for (int inner = axis + 1; inner < Rank; inner++)
        {
            long length = Extents[array][inner].Length;
            packets = checked(packets * (inner == Rank - 1 ? Integers.CeilingDivide(length, Target.Lanes) : length));
        }

        return packets;
    }

    /// <summary>The operands of a pair of RCM slices: the inputs at k, the inputs at −k, the output at k and the output at −k.</summary>
    public Operands Paired() => new(
        Target,
        [.. Extents.Take(InputCount), .. Extents.Take(InputCount), Extents[InputCount], Extents[InputCount]],
        [0, InputCount]);

    /// <summary>The operands once an axis has been wrapped around to a length.</summary>
    public Operands Folded(long length, int axis = 0) => this with
    {
        Extents = Array.ConvertAll(Extents, extents => (Extent[])[.. extents.Take(axis), new Extent(0, length), .. extents.Skip(axis + 1)]),
    };
}
