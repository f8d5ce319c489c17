namespace Dealias.Generators.Algebra;

/// <summary>A vector operation in an expression graph. Nodes are compared by identity.</summary>
internal sealed class Node(Operation operation, params Node[] operands)
{
    public Operation Operation { get; } = operation;

    public Node[] Operands { get; } = operands;

    /// <summary>The value of a constant, to 28 digits.</summary>
    public decimal Value { get; init; }

    /// <summary>Where a load, broadcast or store goes.</summary>
    public Address Address { get; init; }

    /// <summary>For each lane of a shuffle, the lane that it comes from.</summary>
    public int[] Lanes { get; init; } = [];

    public bool IsArithmetic => Operation is >= Operation.Negate and <= Operation.NegatedMultiplySubtract;

    public Node With(Node[] operands) => new(Operation, operands) { Value = Value, Address = Address, Lanes = Lanes };

    /// <summary>Every node that the roots depend on, each after its operands. Whatever no root needs is left out.</summary>
    public static List<Node> Reachable(IEnumerable<Node> roots)
    {
        List<Node> order = [];
        HashSet<Node> seen = [];
        foreach (Node root in roots)
        {
            Visit(root);
        }

        return order;

        void Visit(Node node)
        {
            if (seen.Add(node))
            {
                Array.ForEach(node.Operands, Visit);
                order.Add(node);
            }
        }
    }

    /// <summary>The nodes that read each node.</summary>
    public static ILookup<Node, Node> Users(IEnumerable<Node> nodes) =>
        nodes.SelectMany(user => user.Operands.Distinct(), (user, operand) => (user, operand)).ToLookup(use => use.operand, use => use.user);
}
