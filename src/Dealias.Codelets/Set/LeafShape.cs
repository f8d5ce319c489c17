namespace Dealias.Codelets;

/// <summary>
/// The stages of a leaf, and where each value sits after them. The generator builds the code from this, and the runtime the twiddles.
/// </summary>
/// <remarks>
/// The first stage is a DFT across the packets, with one twiddle per packet. A tile goes on into its lanes: each later stage swaps
/// some bits of the lane number with bits of the packet number, then takes DFTs across neighbouring packets, with one twiddle per lane.
/// </remarks>
internal sealed class LeafShape
{
    /// <param name="packets">The number of packets in a leaf.</param>
    /// <param name="width">The number of values of one transform in a packet: W for a tile, otherwise 1.</param>
    public LeafShape(int packets, int width)
    {
        Packets = packets;
        Width = width;
        if (width == 1 || packets == 1)
        {
            LaneStages = [];
        }
        else if (width <= packets)
        {
            LaneStages = [new LaneStage(width, 1)];
        }
        else
        {
            LaneStages = [new LaneStage(width / packets, packets), new LaneStage(packets, 1)];
        }

        foreach (LaneStage stage in LaneStages)
        {
            LaneTwiddleCount += packets / stage.Radix * (stage.Radix - 1);
        }
    }

    public int Packets { get; }

    public int Width { get; }

    /// <summary>The length of the transform.</summary>
    public int Length => Packets * Width;

    public LaneStage[] LaneStages { get; }

    /// <summary>The number of packets of twiddles that a leaf reads: for each stage, each DFT and each of its inputs but the first.</summary>
    public int LaneTwiddleCount { get; }

    /// <summary>The index that a value would have had in memory, given where it sits after the swaps of the first few lane stages.</summary>
    public int Position(int stages, int packet, int lane)
    {
        for (int index = stages - 1; index >= 0; index--)
        {
            (int radix, int childLength) = LaneStages[index];
            int laneDigit = lane / childLength % radix;
            int packetDigit = packet % radix;
            lane += (packetDigit - laneDigit) * childLength;
            packet += laneDigit - packetDigit;
        }

        return (packet * Width) + lane;
    }
}

/// <summary>A stage of a tile that splits runs of lanes into <paramref name="Radix"/> children of <paramref name="ChildLength"/> lanes.</summary>
internal readonly record struct LaneStage(int Radix, int ChildLength);
