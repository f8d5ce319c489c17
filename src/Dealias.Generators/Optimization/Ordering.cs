using Dealias.Generators.Algebra;

namespace Dealias.Generators.Optimization;

/// <summary>
/// Orders a graph so that few values are live at once. It works depth first from each store, so a value is loaded only when needed,
/// and after each step it runs whatever is ready and is the last use of some value.
/// </summary>
internal sealed class Ordering
{
    private readonly ILookup<Node, Node> _users;
    private readonly ILookup<int, Node> _loadsBySlot;
    private readonly Dictionary<Node, int> _usesLeft = [];
    private readonly List<Node> _order = [];

    private Ordering(List<Node> nodes)
    {
        _users = Node.Users(nodes);
        _loadsBySlot = nodes.Where(node => node is { Operation: Operation.Load, Address.Slot: >= 0 }).ToLookup(node => node.Address.Slot);
    }

    /// <summary>The instructions in order. Constants are not among them, since they are operands in memory.</summary>
    public static List<Node> Of(IReadOnlyList<Node> stores)
    {
        Ordering ordering = new(Node.Reachable(stores));
        foreach (Node store in stores)
        {
            ordering.Demand(store);
        }

        return ordering._order;
    }

    /// <summary>The most values that are live at once.</summary>
    public static int Pressure(IReadOnlyList<Node> order)
    {
        HashSet<Node> instructions = [.. order];
        HashSet<Node> live = [];
        int most = 0;
        foreach (Node node in order.Reverse())
        {
            live.Remove(node);
            live.UnionWith(node.Operands.Where(instructions.Contains));
            most = Math.Max(most, live.Count);
        }

        return most;
    }

    private bool IsDone(Node node) => node.Operation == Operation.Constant || _usesLeft.ContainsKey(node);

    private IEnumerable<Node> Prerequisites(Node node) =>
        node.Operation == Operation.Store ? node.Operands.Concat(_loadsBySlot[node.Address.Slot]) : node.Operands;

    private void Demand(Node node)
    {
        if (IsDone(node))
        {
            return;
        }

        // Loads come last, so that they do not wait in registers while the other operands are computed.
        foreach (Node prerequisite in Prerequisites(node).OrderBy(operand => operand.Operands.Length == 0))
        {
            Demand(prerequisite);
        }

        if (!IsDone(node))
        {
            Run(node);
        }
    }

    private void Run(Node node)
    {
        _order.Add(node);
        _usesLeft[node] = _users[node].Count();
        Node[] operands = [.. node.Operands.Distinct().Where(_usesLeft.ContainsKey)];
        foreach (Node operand in operands)
        {
            _usesLeft[operand]--;
        }

        foreach (Node candidate in operands.Append(node).SelectMany(value => _users[value]))
        {
            if (!IsDone(candidate) && Prerequisites(candidate).All(IsDone) && EndsAValue(candidate))
            {
                Run(candidate);
            }
        }
    }

    private bool EndsAValue(Node node) => node.Operands.Any(operand => _usesLeft.TryGetValue(operand, out int uses) && uses == 1);
}
