using System.Text.RegularExpressions;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm.Options;
using OrleansPso.Core.TestFunctions;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Toml;
using static OrleansPso.Problems.Tests.SampleProblems;

namespace OrleansPso.Problems.Tests;

/// <summary>Keeps docs/problem-file.md true.</summary>
public class ProblemFileDocsTests
{
    private static readonly string Page = File.ReadAllText(Repository.PathOf("docs/problem-file.md"));

    private static readonly string[] Snippets = [.. Regex.Matches(Page, "```toml\n(.*?)```", RegexOptions.Singleline).Select(match => match.Groups[1].Value)];

    [Fact]
    public void The_first_example_is_a_whole_problem() => Assert.Equal(30, Read(Snippets[0]).Setup.Particles);

    [Fact]
    public void The_snippets_of_the_tables_make_a_problem_together()
    {
        var text = string.Concat(Snippets[1..^1]) + "[objective]\ncommand = ['simulate']\nvalue = 'gain'";

        var problem = ReadWith(text, ("earlier.csv", "x\n1"), ("measured.csv", "v\n1"));

        Assert.Equal((5, 5, 2), (problem.Outputs.Count, problem.Constraints.All.Count, problem.Setup.Starts.Count));
        Assert.True(ProblemSchemaTests.Accepts(text));
    }

    [Fact]
    public void The_last_example_is_rosenbrocks_function()
    {
        double[] point = [0.5, -1, 2, 1];
        var formula = Read($"variables.w = {{ min = -5, max = 5, size = 4 }}\n{Snippets[^1]}").Objective.Expression!;

        Assert.Equal(BuiltInFunctions.Create("rosenbrock", 4).Evaluate(point), formula.Evaluate(point));
    }

    [Fact]
    public void Every_key_and_kind_is_mentioned()
    {
        string[] words =
        [
            .. ProblemKeys.Objective, .. ProblemKeys.Swarm, .. ProblemKeys.Stop, .. ProblemKeys.Flocking, .. Keyword.All<Method>(), .. BuiltInFunctions.Names,
            .. PartCatalog.Topologies.Select(kind => kind.Name), .. PartCatalog.Inertias.Select(kind => kind.Name),
        ];

        Assert.DoesNotContain(words, word => !Page.Contains($"`{word}`", StringComparison.Ordinal));
    }

    [Fact]
    public void The_stated_limits_are_the_real_ones()
    {
        long[] limits =
        [
            ProblemLimits.ProblemFileBytes / ProblemLimits.Megabyte, ProblemLimits.Nesting, ProblemLimits.ExpressionLength, ProblemLimits.ArrayLength, ProblemLimits.ExpandedParts,
            SpaceLimits.Dimensions, SwarmLimits.Particles, SwarmLimits.Coordinates, ProblemLimits.StartPoints, ProblemLimits.StartValues,
            ProblemLimits.ImportedResults, ProblemLimits.ImportedValues,
            ProblemLimits.ShippedFiles, ProblemLimits.ShippedBytes / ProblemLimits.Megabyte, ProblemLimits.Retries, ProblemLimits.Cores, ProblemLimits.Duration.Days,
        ];

        Assert.Equal(limits.Select(Wording.Count), Regex.Matches(Page.Split("## Limits")[1], @"\| ([0-9,]+)").Select(match => match.Groups[1].Value));
    }
}
