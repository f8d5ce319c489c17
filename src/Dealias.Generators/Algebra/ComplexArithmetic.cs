namespace Dealias.Generators.Algebra;

/// <summary>Complex operations, in terms of a graph's real ones.</summary>
internal static class ComplexArithmetic
{
    public static ComplexTerm Add(this Graph graph, ComplexTerm a, ComplexTerm b) =>
        new(graph.Add(a.Real, b.Real), graph.Add(a.Imaginary, b.Imaginary));

    public static ComplexTerm Subtract(this Graph graph, ComplexTerm a, ComplexTerm b) => graph.Add(a, -b);

    public static ComplexTerm Scale(this Graph graph, decimal factor, ComplexTerm value) => graph.Multiply(graph.Constant(factor), value);

    public static ComplexTerm Multiply(this Graph graph, Term factor, ComplexTerm value) =>
        new(graph.Multiply(factor, value.Real), graph.Multiply(factor, value.Imaginary));

    public static ComplexTerm Multiply(this Graph graph, ComplexTerm a, ComplexTerm b) => graph.MultiplyAdd(a, b, default);

    /// <summary>ab + c, associated so that every product fuses with an addition.</summary>
    public static ComplexTerm MultiplyAdd(this Graph graph, ComplexTerm a, ComplexTerm b, ComplexTerm c) =>
        graph.Add(graph.Add(c, graph.Multiply(b.Real, a)), graph.Multiply(b.Imaginary, a.TimesI));

    /// <summary>Multiplies by exp(2πi·turn/order), as c(1 + it) with |t| ≤ 1, so that the product with c can fuse with what follows.</summary>
    public static ComplexTerm Rotate(this Graph graph, ComplexTerm value, int turn, int order)
    {
        (decimal cosine, decimal sine) = UnitRoot.Of(turn, order);
        return Math.Abs(cosine) >= Math.Abs(sine)
            ? graph.Scale(cosine, graph.Add(value, graph.Scale(sine / cosine, value.TimesI)))
            : graph.Scale(sine, graph.Add(value.TimesI, graph.Scale(cosine / sine, value)));
    }

    /// <summary>Loads a vector of real parts, and the vector of imaginary parts that follows it.</summary>
    public static ComplexTerm LoadPacket(this Graph graph, Address address, int lanes) => new(graph.Load(address), graph.Load(address + lanes));

    public static void StorePacket(this Graph graph, Address address, int lanes, ComplexTerm value)
    {
        graph.Store(address, value.Real);
        graph.Store(address + lanes, value.Imaginary);
    }

    /// <summary>Broadcasts one of a table's complex numbers.</summary>
    public static ComplexTerm BroadcastComplex(this Graph graph, MemoryRun table, int index) =>
        new(graph.Broadcast(new Address(table, 2 * index)), graph.Broadcast(new Address(table, (2 * index) + 1)));
}
