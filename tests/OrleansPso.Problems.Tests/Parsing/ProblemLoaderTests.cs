using System.Text;
using OrleansPso.Problems.Parsing;
using OrleansPso.Problems.Text;
using static OrleansPso.Problems.Tests.SampleProblems;

namespace OrleansPso.Problems.Tests;

public sealed class ProblemLoaderTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("utf-8", "\n")]
    [InlineData("utf-8", "\r")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\r\n")]
    [InlineData("windows-1252", "\r\n")]
    public void A_file_reads_the_same_however_it_was_saved(string name, string lineEnd)
    {
        var text = """
            Goal = "Maximize"  # größer
            [Variables]
            finish = { Choices = ["matt", "glänzend"] }
            [OBJECTIVE]
            Expression = '''
              finish == "glänzend"'''
            """.ReplaceLineEndings(lineEnd);
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);

        var problem = ProblemLoader.Load(_folder.Write("my problems/a b.toml", [.. encoding.Preamble, .. encoding.GetBytes(text)]), []);

        Assert.Equal((Goal.Maximize, "glänzend", 1), (problem.Goal, problem.Variables.Format(0, 1), problem.Objective.Expression!.Evaluate([1])));
    }

    [Theory]
    [InlineData("", "[variables] is missing")]
    [InlineData("[variables]\nx = 1", "[objective] is missing")]
    [InlineData("[varaibles]", "did you mean 'variables'?")]
    [InlineData("goal = 'maximze'\n" + Plane, "did you mean 'maximize'?")]
    [InlineData("seed = 1.5\n" + Plane, "seed must be a whole number")]
    [InlineData("swarm = 3\n" + Plane, "swarm must be a table")]
    [InlineData("\u007FELF\0\0\0\0\0\0", "not a text file")]
    public void A_fault_of_the_whole_file_is_named(string text, string cause) =>
        AssertRefused(() => ProblemLoader.Load(_folder.Write("p.toml", text), []), "p.toml:1", cause);

    [Fact]
    public void A_missing_file_gets_its_nearest_neighbor()
    {
        _folder.Write("filter.toml", Plane);

        AssertRefused(() => ProblemLoader.Load(_folder.PathOf("filter"), []), _folder.PathOf("filter"), "no such file; did you mean", "filter.toml");
    }

    [Fact]
    public void A_folder_is_not_a_problem() => AssertRefused(() => ProblemLoader.Load(_folder.Path, []), _folder.Path, "a folder");

    [Fact]
    public void A_file_past_the_limit_is_refused()
    {
        var text = Plane + new string('#', ProblemLimits.ProblemFileBytes);

        AssertRefused(() => ProblemLoader.Load(_folder.Write("p.toml", text), []), _folder.PathOf("p.toml"), "larger than 4 MB");
        AssertRefused(() => Read(text), "p.toml", "larger than 4 MB");
    }
}
