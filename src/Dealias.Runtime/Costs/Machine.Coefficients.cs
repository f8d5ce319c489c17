namespace Dealias.Costs;

// Each is a number of cycles, unless it says otherwise, and a comment serves the lines down to the next. The columns are AVX-512, AVX2, SSE,
// scalar code and Arm64. The benchmarks' fit-costs writes them: see CONTRIBUTING.md.
internal sealed partial record Machine
{
    // Calling a codelet, and leaving its loop.
    public double Call { get; init; } = Fitted(Set, 18, 20.9, 18, 18, 18);

    // Starting a new remainder within a pass.
    public double Remainder { get; init; } = Fitted(Set, 5, 1.42, 5, 5, 5);

    // One packet through one pass of a radix. With 16 registers, the larger radices spill.
    public double Pass2 { get; init; } = Fitted(Set, 2.1, 1.34, 2.1, 2.1, 2.1);
    public double Pass3 { get; init; } = Fitted(Set, 2.2, 1.96, 2.2, 2.2, 2.2);
    public double Pass4 { get; init; } = Fitted(Set, 2.3, 1.99, 2.3, 2.3, 2.3);
    public double Pass5 { get; init; } = Fitted(Set, 2.8, 2.98, 2.8, 2.8, 2.8);
    public double Pass6 { get; init; } = Fitted(Set, 2.8, 2.77, 3, 3, 2.8);
    public double Pass7 { get; init; } = Fitted(Set, 3.5, 8.14, 4.1, 4.1, 3.5);
    public double Pass8 { get; init; } = Fitted(Set, 3, 3.3, 3.6, 3.6, 3);
    public double Pass16 { get; init; } = Fitted(Set, 4.8, 4.8, 4.8, 4.8, 4.8);

    // One packet through the summed pass of a larger prime p, and what each unit of p adds.
    public double PrimePass { get; init; } = Fitted(Set, 6, 3.99, 8, 8, 6);
    public double PrimeTerm { get; init; } = Fitted(Set, 0.5, 0.353, 1, 1, 0.5);

    // What a packet adds in a pass whose streams crowd the first cache.
    public double CrowdedPass { get; init; } = Fitted(Set, 4, 4.05, 4, 4, 4);

    // One packet's share of the product, and of the RCM operator.
    public double Product { get; init; } = Fitted(Set, 0.7, 1.3, 0.7, 0.7, 0.7);
    public double RcmProduct { get; init; } = Fitted(Set, 1.6, 4.03, 1.6, 1.6, 1.6);

    // What a leaf of up to 4 packets saves of a pass, since it keeps its spectrum in registers.
    public double SmallLeaf { get; init; } = Fitted(Set, 0.5, 0.513, 0.5, 0.5, 0.5);

    // One packet through a lane stage, and each factor of 2 in it. Four packets are too few to hide the latency of wide shuffles.
    public double LaneStage { get; init; } = Fitted(Set, 0.8, 0.617, 0.8, 0.8, 0.8);
    public double LaneBit { get; init; } = Fitted(Set, 1.5, 1.92, 1.5, 1.5, 1.5);
    public double NarrowLaneBit { get; init; } = Fitted(Set, 2, 2, 2, 2, 2);

    // Conjugating or mirroring one packet, for RCM.
    public double Pairing { get; init; } = Fitted(Set, 1, 1.06, 1, 1, 1);

    // Setting aside the leaves of a last axis that are their own partners.
    public double SelfPairing { get; init; } = Fitted(Set, 500, 381, 300, 100, 300);

    // What an edge's DFT saves of a pass for each packet, since it holds no twiddles.
    public double Twiddles { get; init; } = Fitted(Set, 0.8, 2.08, 0.8, 0.8, 0.8);

    // One packet through an edge of radix 16 that is the only group, and whose residues keep to different cache sets.
    public double LoneRadix16 { get; init; } = Fitted(Set, 2, 2, 2, 2, 2);

    // One turn of an edge's loop; and in it, one vector of a slot, or one interleaved packet.
    public double Column { get; init; } = Fitted(Set, 1, 2.65, 1, 1, 1);
    public double SlotVector { get; init; } = Fitted(Set, 0.5, 1.14, 0.5, 0.5, 0.5);
    public double InterleavedSlot { get; init; } = Fitted(Set, 1.4, 3.3, 1.4, 1.4, 1.4);

    // The share of a sweep's traffic that an edge pays for its array, and for its buffer. Each is read or written, not both.
    public double EdgeArrayTraffic { get; init; } = Fitted(Set, 0.7, 0.847, 0.7, 0.7, 0.7);
    public double EdgeBufferTraffic { get; init; } = Fitted(Set, 0.7, 0.4, 0.7, 0.7, 0.7);

    // The share of the arrays that crowds the buffers out of a cache.
    public double ArraysBesideBuffers { get; init; } = Fitted(Set, 0.25, 0.124, 0.25, 0.25, 0.25);

    // The streams that an edge can follow. Each further one adds a share to its time, and more for each cycle of traffic.
    public double FreeStreams { get; init; } = Fitted(Set, 16, 14, 16, 16, 16);
    public double Stream { get; init; } = Fitted(Set, 0.012, 0.0378, 0.012, 0.012, 0.012);
    public double FarStream { get; init; } = Fitted(Set, 0.0015, 0.00133, 0.0015, 0.0015, 0.0015);

    // The same for the blocks of the array alone, from beyond the near caches.
    public double FreeSlots { get; init; } = Fitted(Set, 8, 7.54, 8, 8, 8);
    public double FarSlot { get; init; } = Fitted(Set, 0.001, 0.00104, 0.001, 0.001, 0.001);

    // The factor for an edge whose blocks crowd the first cache.
    public double CrowdedEdge { get; init; } = Fitted(Set, 1.3, 1.38, 1.3, 1.3, 1.3);

    // Cutting an edge into portions, where its blocks do not all lie whole in the array; placing each slot; and each slot in each turn.
    public double Portions { get; init; } = Fitted(Set, 80, 39.7, 80, 80, 80);
    public double PortionSlot { get; init; } = Fitted(Set, 8, 7.23, 8, 8, 8);
    public double RaggedSlot { get; init; } = Fitted(Set, 0.5, 0.318, 0.5, 0.5, 0.5);

    // Copying one vector through the stage.
    public double Staging { get; init; } = Fitted(Set, 1.5, 0.474, 1.5, 1.5, 1.5);

    // Transposing one packet into the lanes, and clearing one of padding.
    public double Transposition { get; init; } = Fitted(Set, 3, 2.7, 3, 3, 3);
    public double Padding { get; init; } = Fitted(Set, 1, 0.794, 1, 1, 1);

    // The share that each group after the first adds to an axis in the lanes, whose edges must then twiddle and accumulate.
    public double LaterGroup { get; init; } = Fitted(Set, 0.12, 0.0188, 0.12, 0.12, 0.12);

    // Adding one vector of a real fold.
    public double RealFold { get; init; } = Fitted(Set, 1, 1.76, 1, 1, 1);

    // Starting on one array's Hermitian row, and staging the end of a tiled one; packing one packet, and transposing one.
    public double HermitianRow { get; init; } = Fitted(Set, 70, 48.1, 70, 70, 70);
    public double HermitianEnd { get; init; } = Fitted(Set, 100, 66.5, 100, 100, 100);
    public double HermitianPacking { get; init; } = Fitted(Set, 3, 3.45, 3, 3, 3);
    public double HermitianTransposition { get; init; } = Fitted(Set, 4, 1.98, 4, 4, 4);

    // The share of each cache that a sweep can fill before it misses.
    public double FirstRoom { get; init; } = Fitted(Set, 0.814, 1.01, 0.814, 0.814, 0.814);
    public double SecondRoom { get; init; } = Fitted(Set, 0.858, 3.47, 0.858, 0.858, 0.858);
    public double LastRoom { get; init; } = Fitted(Set, 0.596, 0.404, 0.596, 0.596, 0.596);
    public double ArraysLastRoom { get; init; } = Fitted(Set, 0.149, 0.324, 0.149, 0.149, 0.149);

    // What 128 bytes of the buffers add for each level that they come from.
    public double FromSecond { get; init; } = Fitted(Set, 1.6, 1.09, 1.6, 1.6, 1.6);
    public double FromLast { get; init; } = Fitted(Set, 4, 1.46, 4, 4, 4);
    public double FromMemory { get; init; } = Fitted(Set, 12, 9.12, 12, 12, 12);

    // The same for arrays that are cut into pieces.
    public double ArraysFromSecond { get; init; } = Fitted(Set, 1.6, 1.34, 1.6, 1.6, 1.6);
    public double ArraysFromLast { get; init; } = Fitted(Set, 5, 1.88, 5, 5, 5);
    public double ArraysFromMemory { get; init; } = Fitted(Set, 7, 13, 7, 7, 7);

    // Finding an item of a batch; a patch or a section; and one row of that.
    public double Item { get; init; } = Fitted(Set, 30, 31.6, 30, 30, 30);
    public double Piece { get; init; } = Fitted(Set, 60, 52.8, 60, 60, 60);
    public double Row { get; init; } = Fitted(Set, 12, 9.39, 12, 12, 12);

    // Waiting for the first lines of a row from beyond the second cache; and the rows that a section of one axis counts as.
    public double ColdRow { get; init; } = Fitted(Set, 50, 7.04, 50, 50, 50);
    public double ColdRows { get; init; } = Fitted(Set, 20, 15.5, 20, 20, 20);

    // What 128 bytes of a section add once its buffer and spectrum overflow the second cache; once it alone is some times that; and how many times.
    public double SpectrumFromLast { get; init; } = Fitted(Set, 8, 2.89, 8, 8, 8);
    public double SpectrumFromMemory { get; init; } = Fitted(Set, 20, 5.53, 20, 20, 20);
    public double SpectrumRoom { get; init; } = Fitted(Set, 1.34, 4.02, 1.34, 1.34, 1.34);

    // A packet's two transforms for each factor of 2, before its section has a recipe.
    public double RoughPass { get; init; } = Fitted(Set, 2.2, 2.2, 2.2, 2.2, 2.2);

    // Moving one scalar of an interleaved item: in a bundle, and by itself.
    public double Bundling { get; init; } = Fitted(Set, 1, 1.41, 1.5, 1.5, 1.5);
    public double Gather { get; init; } = Fitted(Set, 1, 1.83, 1, 1, 1);

    // The multiply-adds of one tap in a comb, and the loads that start a run of taps.
    public double Tap { get; init; } = Fitted(Set, 2.6, 2.53, 2.6, 2.6, 2.6);
    public double TapRun { get; init; } = Fitted(Set, 6.5, 6.24, 6.5, 6.5, 6.5);

    // One tap of a flat comb, with its loads.
    public double FlatTap { get; init; } = Fitted(Set, 5.2, 4.6, 3.5, 3, 3);

    // The factor for the traffic of a direct sum along a row, which hides behind the arithmetic.
    public double RowTraffic { get; init; } = Fitted(Set, 1.6, 1.6, 1.6, 1.6, 1.6);

    // The same for one down the rows, where they crowd the first cache and are fetched by a copy that nothing hides.
    public double CrowdedRows { get; init; } = Fitted(Set, 2, 2, 2, 2, 2);

    // Multiplying and adding one byte of a layer's spectra, which seldom are in a near cache.
    public double SpectrumByte { get; init; } = Fitted(Set, 0.06, 0.06, 0.06, 0.06, 0.06);

    // The work at which a thread pays for waking it, and for the data that crosses between cores.
    public double ThreadWork { get; init; } = Fitted(Set, 400000, 400000, 400000, 400000, 400000);
}
