using Dealias.Tests.Checking;

namespace Dealias.Tests.Recipes;

public class RecipeTextTests
{
    // Users store recipes, so these must parse, and print the same, in every later release.
    [Theory]
    [InlineData("right-angle avx512; m=64 p=16 q=16 D=8 radices=8*64 tiled in-place")]
    [InlineData("hybrid-rcm avx2; m=256 p=4 q=8 D=4 radices=4*4*8*8 streamed in-place; m=128 p=4 q=8 D=8 radices=8*8*16 tiled out-of-place")]
    [InlineData("hybrid-cs neon packed; m=8 p=2 q=4 D=2 radices=2*8 in-place; m=7 p=1 q=3 D=1 radices=7 in-place; m=5 p=1 q=2 D=2 radices=2*5 in-place")]
    [InlineData("explicit sse; m=64 p=1 q=1 D=1 radices=8*8 tiled in-place")]
    [InlineData("explicit-rcm scalar; m=1 p=1 q=1 D=1 radices=1*1 in-place")]
    [InlineData("hybrid scalar; m=4 p=30 q=60 D=30 radices=5*6*4 in-place")]
    public void StoredTextParsesBack(string text)
    {
        Assert.Equal(text, Recipe.Parse(text).ToString());
        Assert.Equal(Recipe.Parse(text), Recipe.Parse($"  {text.Replace(" ", " \t", StringComparison.Ordinal)}\r\n"));
    }

    [Theory]
    [InlineData("", "lacks a method")]
    [InlineData("auto scalar; m=8 p=1 q=2 D=2 radices=2*8", "'auto'")]
    [InlineData("5 scalar; m=8 p=1 q=2 D=2 radices=2*8", "'5'")]
    [InlineData("hybrid mmx; m=8 p=1 q=2 D=2 radices=2*8", "'mmx'")]
    [InlineData("hybrid scalar", "1 to 3 axes")]
    [InlineData("hybrid scalar packed; m=8 p=1 q=2 D=2 radices=2*8", "'packed'")]
    [InlineData("hybrid scalar; m=8 q=2 D=2 radices=2*8", "'q=2' where it should have p=")]
    [InlineData("hybrid scalar; m=-8 p=1 q=2 D=2 radices=2*8", "'-8'")]
    [InlineData("hybrid scalar; m=8 p=1 q=3 D=2 radices=2*8", "does not divide")]
    [InlineData("hybrid scalar; m=8 p=1 q=2 D=2 radices=4*4", "not factors of D=2")]
    [InlineData("hybrid scalar; m=8 p=1 q=68719476736 D=2 radices=2*8", "above")]
    [InlineData("hybrid scalar; m=8 p=1 q=2 D=2 radices=2*8 sideways", "'sideways'")]
    public void OtherTextIsRefusedWithTheCause(string text, string cause)
    {
        Assert.Contains(cause, Assert.Throws<FormatException>(() => Recipe.Parse(text)).Message, StringComparison.Ordinal);
        Assert.False(Recipe.TryParse(text, out _));
    }

    [Theory]
    [InlineData(1, 5000)]
    [InlineData(2, 200)]
    [InlineData(3, 40)]
    public void APlansRecipeMakesTheSamePlanAgain(int rank, int longest)
    {
        foreach (Case problem in Cases.WithEveryOption(rank, longest).Draw(30))
        {
            using ConvolutionPlan<float> first = new(problem.Signal, problem.Kernel, problem.Options);
            using ConvolutionPlan<float> again = new(problem.Signal, problem.Kernel, problem.Options with { Recipe = Recipe.Parse(first.Recipe.ToString()) });
            Assert.Equal(first.Recipe, again.Recipe);
            Assert.Equal(first.WorkspaceBytes, again.WorkspaceBytes);
        }
    }
}
