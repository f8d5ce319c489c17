using Dealias.Layouts;
using Dealias.Model;
using Dealias.Planning;

namespace Dealias.Mpi;

/// <summary>One rank's blueprint: the first axis on its slabs, the rounds in which rows are exchanged, and its memory.</summary>
/// <remarks>
/// The scratch holds the first axis's buffers, then the mailboxes, which have the other ranks' parts of the rows that this rank convolves,
/// and then for each thread some whole rows and the scratch of their subconvolution.
/// </remarks>
internal sealed class DistributedLayout
{
    /// <summary>With many ranks, messages shrink so that the mailboxes need not grow.</summary>
    private const long MostRoundBytes = 4 << 20;

    private readonly long[] _mailboxOffsets;
    private readonly long _mailboxScalars;
    private readonly long _workersOffset;
    private readonly long _workerScalars;
    private readonly long _gangSpectrum;

    /// <summary>This rank's gangs of rows in a group.</summary>
    private readonly long _gangs;

    /// <param name="request">What to compute.</param>
    /// <param name="recipe">A recipe that serves it.</param>
    /// <param name="place">The rank.</param>
    public DistributedLayout(DistributedRequest request, Recipe recipe, Place place)
    {
        (Request, Recipe, Place) = (request, recipe, place);
        (AxisTask task, Layout? inner) = MethodLayouts.FirstAxis(request.Problem, recipe);
        Operands whole = task.Operands;
        Extent[][] slabs = [.. whole.Extents.Select((extents, array) =>
            (Extent[])[extents[0], new Extent(0, request.Arrays[array].LiveOf(place.Rank, place.Ranks).Length), .. extents[2..]])];
        Axis = new AxisLayout(task with { Operands = whole with { Extents = slabs } }, inner);
        Rows = [.. request.Arrays.Select((array, number) => new RowLayout(array, whole, number, place.Ranks))];

        long rowBytes = Rows.Max(row => row.Scalars) * Axis.Target.ScalarBytes;
        long wanted = Integers.CeilingDivide(Math.Min(place.MessageBytes * place.Ranks, MostRoundBytes), rowBytes);
        long most = Integers.RoundUp(Integers.CeilingDivide(Axis.Rows, place.Ranks), Axis.Gang);
        RoundRows = Math.Min(Integers.RoundUp(wanted, Axis.Gang * place.MostThreads), most);
        Rounds = Integers.CeilingDivide(Axis.Rows, RoundRows * place.Ranks);
        Idleness = ((double)most * place.Ranks / Axis.Rows) - 1;

        _gangs = ((Rounds - 1) * RoundRows / Axis.Gang) + Integers.CeilingDivide(RowsOf(Rounds - 1, place.Rank).Length, Axis.Gang);
        _gangSpectrum = inner!.SpectrumScalars;

        (_mailboxOffsets, WholeRowOffsets) = (new long[Rows.Length], new long[Rows.Length]);
        for (int array = 0; array < Rows.Length; array++)
        {
            _mailboxOffsets[array] = Axis.BufferScalars + _mailboxScalars;
            _mailboxScalars += checked(RoundRows * Rows[array].ForeignScalars(place.Ranks, place.Rank));
            int host = array < Inputs || !task.Recipe.InPlace ? -1 : whole.Hosts[array - Inputs];
            bool isHosted = host >= 0 && Rows[host].Scalars == Rows[array].Scalars;
            WholeRowOffsets[array] = isHosted ? WholeRowOffsets[host] : InnerOffset;
            InnerOffset += isHosted ? 0 : (Axis.Gang * WholeRowStride(array)) + AxisLayout.Gap(Axis.Target);
        }

        _workersOffset = checked(Axis.BufferScalars + (Math.Min(Rounds, 2) * _mailboxScalars));
        _workerScalars = Integers.RoundUp(Math.Max(InnerOffset + inner.SerialScalars, Axis.PrimeScalars), Axis.Target.Packet);
    }

    public DistributedRequest Request { get; }

    public Recipe Recipe { get; }

    public Place Place { get; }

    /// <summary>The first axis, on this rank's slabs. Its inner axes are those of the whole arrays.</summary>
    public AxisLayout Axis { get; }

    public int Inputs => Request.Problem.Inputs.Length;

    public RowLayout[] Rows { get; }

    /// <summary>The most rows that a rank convolves in a round. It is the same on every rank.</summary>
    public long RoundRows { get; }

    /// <summary>The rounds of a group.</summary>
    public long Rounds { get; }

    /// <summary>By how much the busiest rank's rows exceed an even share.</summary>
    public double Idleness { get; }

    /// <summary>Where each array's whole rows start in a thread's scratch.</summary>
    public long[] WholeRowOffsets { get; }

    /// <summary>Where the subconvolution's scratch starts in it.</summary>
    public long InnerOffset { get; }

    public long ScratchScalars => WorkerOffset(Place.Threads);

    public long WorkspaceBytes => checked(
        ((ScratchScalars + Axis.Flatten().Sum(part => part.TableScalars)) * Axis.Target.ScalarBytes)
            + (Place.Threads * 2L * Blueprint.StageBytes));

    /// <summary>The bytes of this rank's rows of a kernel's spectrum.</summary>
    public long SpectrumBytes => checked(Axis.Task.Residues.Count * _gangs * _gangSpectrum * Axis.Target.ScalarBytes);

    /// <summary>Where a gang of a round starts in them.</summary>
    public long SpectrumOffset(long group, long round, int gang) => ((group * _gangs) + (round * RoundRows / Axis.Gang) + gang) * _gangSpectrum;

    public long WorkerOffset(int seat) => checked(_workersOffset + (seat * _workerScalars));

    /// <summary>The spare packet keeps the rows of a gang off the same cache sets.</summary>
    public long WholeRowStride(int array) => Rows[array].Scalars + Axis.Target.Packet;

    /// <summary>Where a peer's parts of this rank's rows of a round start. Rounds take turns in two mailboxes.</summary>
    public long MailboxOffset(long round, int array, int peer) =>
        _mailboxOffsets[array] + (round % 2 * _mailboxScalars) + (RoundRows * Rows[array].ForeignScalars(peer, Place.Rank));

    /// <summary>The first row of the group that comes after a round.</summary>
    public long RoundEnd(long round) => Math.Min((round + 1) * RoundRows * Place.Ranks, Axis.Rows);

    /// <summary>The rows of the group that a rank convolves in a round.</summary>
    public Extent RowsOf(long round, int rank) =>
        DistributedArray.Share(RoundEnd(round) - RoundEnd(round - 1), Axis.Gang, rank, Place.Ranks).Shifted(RoundEnd(round - 1));
}

/// <summary>One rank among the others.</summary>
/// <param name="Rank">Its number.</param>
/// <param name="Ranks">How many there are.</param>
/// <param name="Threads">Its threads.</param>
/// <param name="MostThreads">The most threads of any rank.</param>
internal readonly record struct Place(int Rank, int Ranks, int Threads, int MostThreads)
{
    /// <summary>A round of these outlasts a peer's hiccup, and stays in the last cache.</summary>
    public const int LongMessage = 512 * 1024;

    /// <summary>These cost little more than their bytes. They serve under a cap, where longer ones would refuse caps that programs rely on.</summary>
    public const int ShortMessage = 128 * 1024;

    /// <summary>What a rank aims to send a peer of each array in a round.</summary>
    public long MessageBytes { get; init; } = LongMessage;
}
