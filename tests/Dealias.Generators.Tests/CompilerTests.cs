using Dealias.Codelets;
using Dealias.Generators.Algebra;
using Dealias.Generators.Emission;
using Dealias.Generators.Formulas;
using Dealias.Generators.Optimization;

namespace Dealias.Generators.Tests;

public class CompilerTests
{
    private static readonly VectorTarget _wide = new(InstructionSet.Avx512, IsSingle: false);
    private static readonly MemoryRun _memory = new("memory", "i");

    // With fused multiply-adds, the least counts known for a complex DFT are 4, 12, 16, 32, 36, 60, 52 and 144.
    [Theory]
    [InlineData(2, 4, 4)]
    [InlineData(3, 12, 16)]
    [InlineData(4, 16, 16)]
    [InlineData(5, 32, 48)]
    [InlineData(6, 36, 44)]
    [InlineData(7, 60, 96)]
    [InlineData(8, 52, 56)]
    [InlineData(16, 144, 168)]
    public void DftsTakeTheLeastKnownOperations(int radix, int fused, int separate)
    {
        CodeletKey key = new(CodeletKind.Split, radix, radix, Variant: CodeletVariant.Untwiddled);
        Assert.Equal(fused, Arithmetic(_wide, key));
        Assert.Equal(separate, Arithmetic(new VectorTarget(InstructionSet.Sse, IsSingle: false), key));
        Assert.Equal(fused + (4 * (radix - 1)), Arithmetic(_wide, new CodeletKey(CodeletKind.ForwardPass, radix)));
        Assert.Equal(fused + (4 * (radix - 1)), Arithmetic(_wide, new CodeletKey(CodeletKind.InversePass, radix)));
    }

    [Theory]
    [InlineData(8, 1, 0, 14)]
    [InlineData(8, 2, 18, 30)]
    [InlineData(8, 4, 36, 44)]
    [InlineData(4, 2, 8, 12)]
    public void PaddingAndPruningAreNotPaidFor(int radix, int blocks, int split, int merge)
    {
        Assert.Equal(split, Arithmetic(_wide, new CodeletKey(CodeletKind.Split, radix, blocks, Variant: CodeletVariant.Untwiddled)));
        Assert.Equal(merge, Arithmetic(_wide, new CodeletKey(CodeletKind.Merge, radix, blocks, Variant: CodeletVariant.Untwiddled)));
    }

    [Fact]
    public void TheWideTileHasItsKnownCostAndFitsTheRegisters()
    {
        List<Node> order = Compile(_wide, new CodeletKey(CodeletKind.ProductLeaf, 8, Form: CodeletForm.Tile));
        Assert.Equal(352, order.Count(node => node.IsArithmetic));
        Assert.Equal(96, order.Count(node => node.Operation == Operation.Shuffle));
        Assert.InRange(Ordering.Pressure(order), 16, 24);
    }

    [Fact]
    public void AMergeToSixteenBlocksTakesThemInHalvesAndRepeatsNoArithmetic()
    {
        CodeletKey key = new(CodeletKind.Merge, 8, 16, CodeletForm.Real);
        Assert.Equal([8, 8], Loops(_wide, key).Select(loop => loop.Count(node => node is { Operation: Operation.Store, Address.Slot: >= 0 })));

        // The DFT, the twiddles, and in each loop the witness of 8 blocks.
        Assert.Equal(52 + (2 * 16) + (2 * 9), Arithmetic(_wide, key));
    }

    [Fact]
    public void EveryRequiredSplitAndMergeIsUnrolled()
    {
        foreach (VectorTarget target in VectorTarget.All)
        {
            HashSet<(CodeletKind, int, int, CodeletForm)> unrolled = [.. CodeletSet.All(target).Select(key => (key.Kind, key.Radix, key.Blocks, key.Form))];
            Assert.All(
                from q in new[] { 2, 3, 4, 5, 7, 8 }
                from p in new[] { 1, 2, (q + 1) / 2, q }
                from kind in new[] { CodeletKind.Split, CodeletKind.Merge }
                from form in new[] { CodeletForm.Packets, CodeletForm.Interleaved, CodeletForm.Real }
                select (kind, q, p, form),
                required => Assert.Contains(required, unrolled));
        }
    }

    [Fact]
    public void NoStoreOvertakesALoadThatItMightOverwrite()
    {
        foreach ((CodeletKey key, List<Node> loop) in CodeletSet.All(_wide).SelectMany(key => Loops(_wide, key), (key, loop) => (key, loop)))
        {
            HashSet<int> written = [];
            foreach (Node node in loop.Where(node => node.Operation is Operation.Load or Operation.Store && node.Address.Slot >= 0))
            {
                Assert.False(node.Operation == Operation.Load && written.Contains(node.Address.Slot), key.Name);
                written.UnionWith(node.Operation == Operation.Store ? [node.Address.Slot] : []);
            }
        }
    }

    [Fact]
    public void ZerosSignsAndRepeatsVanish()
    {
        Graph graph = new();
        (Term x, Term y) = (graph.Load(new Address(_memory, 0)), graph.Load(new Address(_memory, 8)));
        Assert.Equal(x, graph.Add(x, Term.Zero));
        Assert.Equal(Term.Zero, graph.Multiply(x, Term.Zero));
        Assert.Equal(Term.Zero, graph.Subtract(x, x));
        Assert.Equal(-x, graph.Scale(-1, x));
        Assert.Equal(graph.Add(x, y), graph.Add(y, x));
        Assert.Equal(-graph.Subtract(x, y), graph.Subtract(y, x));
        Assert.Equal(graph.Multiply(x, y), graph.Multiply(-y, -x));
        Assert.Equal(graph.Scale(3, graph.Add(x, y)), graph.Add(graph.Scale(3, x), graph.Scale(3, y)));
    }

    [Fact]
    public void EachFusedFormIsFoundAndDeadCodeIsDropped()
    {
        Graph graph = new();
        Term[] x = [.. Enumerable.Range(0, 6).Select(index => graph.Load(new Address(_memory, 8 * index)))];
        graph.Add(x[4], x[5]);
        graph.Store(new Address(_memory, 0), graph.Add(graph.Multiply(x[0], x[1]), x[4]));
        graph.Store(new Address(_memory, 8), graph.Subtract(graph.Multiply(x[0], x[2]), x[4]));
        graph.Store(new Address(_memory, 16), graph.Subtract(x[4], graph.Multiply(x[0], x[3])));
        graph.Store(new Address(_memory, 24), -graph.Add(graph.Multiply(x[1], x[2]), x[4]));
        List<Node> order = Ordering.Of(Fusion.Apply(graph.Loops[0]));
        Assert.Equal(
            [Operation.MultiplyAdd, Operation.MultiplySubtract, Operation.NegatedMultiplyAdd, Operation.NegatedMultiplySubtract],
            order.Where(node => node.IsArithmetic).Select(node => node.Operation).Order());
        Assert.Equal(5, order.Count(node => node.Operation == Operation.Load));
    }

    [Fact]
    public void ConstantsHaveMoreDigitsThanADouble()
    {
        Assert.Equal(0.7071067811865475244008444m, Math.Round(UnitRoot.Of(1, 8).Cosine, 25));
        Assert.Equal(-0.8660254037844386467637232m, Math.Round(UnitRoot.Of(-1, 3).Sine, 25));
    }

    private static List<List<Node>> Loops(VectorTarget target, CodeletKey key) => CodeletWriter.Compile(target, CodeletFormulas.Build(target, key));

    private static List<Node> Compile(VectorTarget target, CodeletKey key) => [.. Loops(target, key).SelectMany(loop => loop)];

    private static int Arithmetic(VectorTarget target, CodeletKey key) => Compile(target, key).Count(node => node.IsArithmetic);
}
