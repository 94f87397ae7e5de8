using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Tests;

public sealed class RunNamesTests
{
    [Theory]
    [InlineData("filter")]
    [InlineData("Größe 2 (w=0.7)")]
    [InlineData("实验_1")]
    [InlineData("2026-01-01T10:00")]
    public void Ordinary_names_are_allowed(string name) => Assert.Null(RunNames.Objection(name));

    [Theory]
    [InlineData("../x", "'/'")]
    [InlineData("a\\b", "'\\'")]
    [InlineData("..", "begin with")]
    [InlineData("--json", "begin with")]
    [InlineData("a ", "space")]
    [InlineData("a\u001b[2J", "'a?[2J'")]
    [InlineData("a\u202eb", "invisible")]
    [InlineData("", "has 0")]
    public void A_refusal_names_the_cause(string name, string cause) =>
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => RunNames.Validate(name)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("some/folder/low pass.v2.toml", "low-pass.v2")]
    [InlineData(".hidden.toml", "hidden")]
    [InlineData(".toml", "run")]
    public void A_file_gives_its_name(string path, string name) => Assert.Equal(name, RunNames.FromFileName(path));

    [Fact]
    public void Any_file_gives_a_valid_name_with_room_for_a_number()
    {
        var random = new Random(1);
        for (var i = 0; i < 2000; i++)
        {
            var path = random.GetString("ab .-\\\n\u00a0\u202e😀", random.Next(130));
            Assert.Null(RunNames.Objection(RunNames.FromFileName(path)));
            Assert.Null(RunNames.Objection(RunNames.FromFileName(path) + "-1000"));
        }
    }
}
