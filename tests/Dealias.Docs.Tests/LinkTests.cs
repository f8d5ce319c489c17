using System.Text.RegularExpressions;

namespace Dealias.Docs.Tests;

public partial class LinkTests
{
    public static TheoryData<string> Pages => [.. Manual.Pages, "CONTRIBUTING.md"];

    [Theory]
    [MemberData(nameof(Pages))]
    public void EveryLinkLeadsToAFileAndAHeading(string page)
    {
        foreach (Match link in LocalLink().Matches(Manual.Read(page)))
        {
            string target = link.Groups["file"].Value is { Length: > 0 } file ? Path.Combine(Path.GetDirectoryName(page), file) : page;
            Assert.True(Path.Exists(Path.Combine(Manual.Root, target)), link.Value);
            if (link.Groups["anchor"].Success)
            {
                Assert.Contains(link.Groups["anchor"].Value, Heading().Matches(Manual.Read(target)).Select(heading => Anchor(heading.Groups[1].Value)));
            }
        }
    }

    [Fact]
    public void TheReadmeListsEveryPage() =>
        Assert.All(Manual.Pages.Skip(1), page => Assert.Contains($"]({page})", Manual.Read("README.md"), StringComparison.Ordinal));

    [Fact]
    public void ThePackagesReadmeNeedsNoOtherFile() => Assert.DoesNotMatch(LocalLink(), Manual.Read(Manual.PackageReadme));

    private static string Anchor(string heading) =>
        string.Concat(heading.ToLowerInvariant().Replace(' ', '-').Where(letter => char.IsLetterOrDigit(letter) || letter == '-'));

    [GeneratedRegex(@"\]\((?<file>[\w./-]*)(#(?<anchor>[\w-]+))?\)")]
    private static partial Regex LocalLink();

    [GeneratedRegex("^#+ (.*)$", RegexOptions.Multiline)]
    private static partial Regex Heading();
}
