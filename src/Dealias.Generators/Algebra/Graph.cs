namespace Dealias.Generators.Algebra;

/// <summary>Builds an expression graph, and simplifies as it goes: zeros vanish, signs move outwards, and equal expressions are one node.</summary>
internal sealed class Graph
{
    private readonly Dictionary<(Operation, Node, Node), Node> _arithmetic = [];
    private readonly Dictionary<(Operation, Address), Node> _reads = [];
    private readonly Dictionary<decimal, Node> _constants = [];
    private readonly List<List<Node>> _loops = [[]];

    /// <summary>The stores of each loop. No two loops share a computed value.</summary>
    public IReadOnlyList<IReadOnlyList<Node>> Loops => _loops;

    /// <summary>Starts another loop, which finds in memory what the earlier ones stored.</summary>
    public void BeginLoop()
    {
        _reads.Clear();
        _loops.Add([]);
    }

    public Term Load(Address address) => Read(Operation.Load, address);

    public Term Broadcast(Address address) => Read(Operation.Broadcast, address);

    public void Store(Address address, Term value) =>
        _loops[_loops.Count - 1].Add(new Node(Operation.Store, Unsigned(value)) { Address = address });

    public Term Constant(decimal value)
    {
        // The last few digits hold rounding, and constants that differ only there are the same.
        decimal magnitude = Math.Round(Math.Abs(value), 22);
        if (magnitude == 0)
        {
            return Term.Zero;
        }

        if (!_constants.TryGetValue(magnitude, out Node? node))
        {
            _constants[magnitude] = node = new Node(Operation.Constant) { Value = magnitude };
        }

        return new Term(node, value < 0);
    }

    public Term Add(Term left, Term right)
    {
        if (left.Node is not { } a)
        {
            return right;
        }

        if (right.Node is not { } b)
        {
            return left;
        }

        // kx + ky = k(x + y), whose one product may then fuse with the next addition.
        if (a.Operation == Operation.Multiply && b.Operation == Operation.Multiply
            && a.Operands[0].Operation == Operation.Constant && a.Operands[0] == b.Operands[0])
        {
            return Multiply(new Term(a.Operands[0]), Add(left with { Node = a.Operands[1] }, right with { Node = b.Operands[1] }));
        }

        if (left.IsNegative == right.IsNegative)
        {
            return new Term(Commutative(Operation.Add, a, b), left.IsNegative);
        }

        (Node minuend, Node subtrahend) = left.IsNegative ? (b, a) : (a, b);
        return minuend == subtrahend ? Term.Zero
            : _arithmetic.TryGetValue((Operation.Subtract, subtrahend, minuend), out Node? opposite) ? new Term(opposite, IsNegative: true)
            : new Term(Binary(Operation.Subtract, minuend, subtrahend));
    }

    public Term Subtract(Term left, Term right) => Add(left, -right);

    /// <summary>x − x, which is 0 if x is finite and otherwise NaN. It is the one expression that is not simplified.</summary>
    public Term ZeroIfFinite(Term term) => term.Node is { } node ? new Term(Binary(Operation.Subtract, node, node)) : term;

    /// <summary>The product. A constant factor comes first.</summary>
    public Term Multiply(Term left, Term right)
    {
        if (left.Node is not { } a || right.Node is not { } b)
        {
            return Term.Zero;
        }

        return a is { Operation: Operation.Constant, Value: 1 } ? right.NegatedIf(left.IsNegative)
            : new Term(Commutative(Operation.Multiply, a, b), left.IsNegative != right.IsNegative);
    }

    public Term Scale(decimal factor, Term term) => Multiply(Constant(factor), term);

    public static Term Shuffle(Term source, int[] lanes) =>
        source.Node is null ? source : source with { Node = new Node(Operation.Shuffle, source.Node) { Lanes = lanes } };

    public static Term Shuffle(Term first, Term second, int[] lanes)
    {
        bool negative = first.IsNegative && second.IsNegative;
        Node node = new(Operation.Shuffle, Unsigned(first.NegatedIf(negative)), Unsigned(second.NegatedIf(negative))) { Lanes = lanes };
        return new Term(node, negative);
    }

    private static Node Unsigned(Term term) => term switch
    {
        { Node: null } => new Node(Operation.Constant),
        { IsNegative: false } => term.Node,
        { Node.Operation: Operation.Subtract } => new Node(Operation.Subtract, term.Node.Operands[1], term.Node.Operands[0]),
        _ => new Node(Operation.Negate, term.Node),
    };

    private Term Read(Operation operation, Address address)
    {
        if (!_reads.TryGetValue((operation, address), out Node? node))
        {
            _reads[(operation, address)] = node = new Node(operation) { Address = address };
        }

        return new Term(node);
    }

    private Node Commutative(Operation operation, Node a, Node b) =>
        _arithmetic.TryGetValue((operation, b, a), out Node? swapped) ? swapped : Binary(operation, a, b);

    private Node Binary(Operation operation, Node a, Node b)
    {
        if (!_arithmetic.TryGetValue((operation, a, b), out Node? node))
        {
            _arithmetic[(operation, a, b)] = node = new Node(operation, a, b);
        }

        return node;
    }
}
