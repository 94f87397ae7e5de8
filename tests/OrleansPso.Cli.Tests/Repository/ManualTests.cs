using System.Text.RegularExpressions;

namespace OrleansPso.Cli.Tests;

public sealed partial class ManualTests
{
    private static readonly string[] Pages =
    [
        .. Directory.GetFiles(Repository.Root, "*.md"),
        .. Directory.GetFiles(Repository.PathOf("docs"), "*.md"),
        Repository.PathOf("examples/README.md"),
    ];

    [Fact]
    public void Every_link_leads_to_a_file_and_its_heading()
    {
        var broken =
            from page in Pages
            from link in Link().Matches(File.ReadAllText(page))
            let target = link.Groups["path"].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups["path"].Value)
            let anchor = link.Groups["anchor"].Value
            where !Path.Exists(target) || (anchor.Length > 0 && !AnchorsOf(target).Contains(anchor))
            select $"{Path.GetFileName(page)}: {link.Value}";

        Assert.Empty(broken);
    }

    [Fact]
    public void The_readme_lists_every_page()
    {
        var readme = File.ReadAllText(Repository.PathOf("README.md"));

        Assert.All(Directory.GetFiles(Repository.PathOf("docs"), "*.md"), page => Assert.Contains($"(docs/{Path.GetFileName(page)})", readme, StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_tutorial_reaches_the_answer_that_it_states()
    {
        Needs.SlowTests();
        Needs.Program("python3");
        using var folder = new TempFolder();
        var tutorial = File.ReadAllText(Repository.PathOf("docs/tutorial.md"));
        folder.Write("can.py", FirstBlock(tutorial, "python"));
        folder.Write("can.toml", FirstBlock(tutorial, "toml"));

        var best = (await Pso.RunAsync(folder.Path, "run", "can.toml", "--json")).Expect().Json().GetProperty("best");

        // The least area for a volume V is 3·(2π·V²)^(1/3).
        var least = 3 * Math.Cbrt(2 * Math.PI * 330 * 330);
        Assert.InRange(best.GetProperty("value").GetDouble(), least - 1e-9, least * 1.002);
    }

    [Fact]
    public async Task The_tutorials_fit_finds_the_parts_that_it_states()
    {
        Needs.SlowTests();
        Needs.Program("ngspice");
        using var folder = new TempFolder();
        var step = File.ReadAllText(Repository.PathOf("docs/tutorial.md")).Split("## 5.")[1];
        folder.Write("measured.csv", FirstBlock(step, "csv"));
        folder.Write("charge.cir", FirstBlock(step, "spice"));
        folder.Write("charge.toml", FirstBlock(step, "toml"));

        var result = (await Pso.RunAsync(folder.Path, "run", "charge.toml", "--json")).Expect().Json();

        Assert.Equal(4.7e-6, result.Number("best.variables.farads"), 0.05e-6);
        Assert.Equal(12e3, result.Number("best.variables.leak"), 0.5e3);
    }

    private static string FirstBlock(string page, string language) => page.Split($"```{language}\n")[1].Split("```")[0];

    private static IEnumerable<string> AnchorsOf(string page) =>
        File.ReadLines(page).Where(line => line.StartsWith('#')).Select(line => NotInAnchor().Replace(line.TrimStart('#', ' ').ToLowerInvariant(), "").Replace(' ', '-'));

    [GeneratedRegex(@"\]\((?!https?:)(?<path>[^)#\s]*)(#(?<anchor>[^)\s]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"[^\w\- ]")]
    private static partial Regex NotInAnchor();
}
