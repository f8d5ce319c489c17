using Dealias.Generators.Algebra;

namespace Dealias.Generators.Optimization;

/// <summary>Fuses products with the additions that use them, wherever that makes the product itself unnecessary.</summary>
internal static class Fusion
{
    public static List<Node> Apply(IReadOnlyList<Node> stores)
    {
        List<Node> nodes = Node.Reachable(stores);
        ILookup<Node, Node> users = Node.Users(nodes);

        // An addition can absorb one product. Later products choose first, since a chain of them then needs no form but ±ab + c.
        Dictionary<Node, Node> absorbed = [];
        foreach (Node product in Enumerable.Reverse(nodes).Where(node => node.Operation == Operation.Multiply))
        {
            if (users[product].All(user => user.Operation is Operation.Add or Operation.Subtract && !absorbed.ContainsKey(user)))
            {
                foreach (Node user in users[product])
                {
                    absorbed[user] = product;
                }
            }
        }

        Dictionary<Node, Node> fused = [];
        foreach (Node node in nodes)
        {
            if (absorbed.TryGetValue(node, out Node? product))
            {
                bool productFirst = node.Operands[0] == product;
                Operation operation = node.Operation == Operation.Add ? Operation.MultiplyAdd
                    : productFirst ? Operation.MultiplySubtract : Operation.NegatedMultiplyAdd;
                fused[node] = new Node(operation, [.. fused[product].Operands, fused[node.Operands[productFirst ? 1 : 0]]]);
            }
            else if (node.Operation == Operation.Negate && users[node.Operands[0]].Count() == 1
                && Opposite(fused[node.Operands[0]].Operation) is { } opposite)
            {
                fused[node] = new Node(opposite, fused[node.Operands[0]].Operands);
            }
            else
            {
                fused[node] = node.With([.. node.Operands.Select(operand => fused[operand])]);
            }
        }

        return [.. stores.Select(store => fused[store])];
    }

    private static Operation? Opposite(Operation operation) => operation switch
    {
        Operation.MultiplyAdd => Operation.NegatedMultiplySubtract,
        Operation.MultiplySubtract => Operation.NegatedMultiplyAdd,
        Operation.NegatedMultiplyAdd => Operation.MultiplySubtract,
        _ => null,
    };
}
