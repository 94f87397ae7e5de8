using System.CommandLine;
using OrleansPso.Cli.Commands;
using OrleansPso.Cli.Parsing;

namespace OrleansPso.Cli.Tests;

public sealed class CommandLineTests : Workspace
{
    [Theory]
    [InlineData("staus bowl", "Unknown command 'staus'; did you mean 'status'?")]
    [InlineData("run", "Required argument missing")]
    [InlineData("run --slot 2 bowl.toml", "Unknown option '--slot'; did you mean '--slots'?")]
    [InlineData("run --jsn", "did you mean '--json'?")]
    [InlineData("run bowl.toml --slots 0", "--slots must be a whole number from 1 to 10000, but is '0'")]
    [InlineData("run bowl.toml --evaluations 10.000", "but is '10.000'")]
    [InlineData("run bowl.toml --seed", "--seed")]
    [InlineData("run bowl.toml --name ../x", "'../x' is not allowed")]
    [InlineData("delete ../x", "'../x' is not allowed")]
    [InlineData("export bowl --format xml", "csv or jsonl, but is 'xml'")]
    [InlineData("silo --silo-port 70000", "to 65535")]
    public void A_wrong_command_line_is_explained(string line, string cause) =>
        UsageErrors.Describe(CommandLine.CreateRoot().Parse(line)).Mentions(cause, "--help");

    [Fact]
    public void Flags_become_settings_after_those_of_set()
    {
        var given = CommandLine.CreateRoot().Parse("run --set seed=5 --seed -1e3 --set swarm.particles=40 bowl.toml");

        Assert.Empty(given.Errors);
        Assert.Equal(["seed=5", "swarm.particles=40", "seed=-1000"], Inputs.OverridesOf(given));
    }

    [Fact]
    public void Every_command_and_option_is_in_the_help_and_in_the_manual()
    {
        var root = CommandLine.CreateRoot();
        var manual = File.ReadAllText(Repository.PathOf("docs/commands.md"));

        Assert.All(root.Subcommands, command =>
        {
            using var help = new StringWriter();
            Assert.Equal(0, root.Parse([command.Name, "--help"]).Invoke(new InvocationConfiguration { Output = help }));
            string[] options = [.. command.Options.Select(option => option.Name), "--store", "--cluster", "--verbose"];
            help.ToString().Mentions(options);
            manual.Mentions([$"pso {command.Name}", .. options]);
            Assert.All(command.Options, option => Assert.NotEmpty(option.Description!));
        });
    }

    [Theory]
    [InlineData("run bowl.toml --name ../x", "not allowed")]
    [InlineData("run bowl.toml --set swarm.partciles=3", "particles")]
    [InlineData("run bowl.toml --detach", "--detach needs a cluster")]
    [InlineData("run bowl.toml --http ftp://x", "http://")]
    [InlineData("resume bowl", "no run named 'bowl'")]
    [InlineData("status bowl", "no run named 'bowl'")]
    [InlineData("silo", "--cluster")]
    [InlineData("list --store a --cluster b", "not both")]
    [InlineData("list --cluster postgres://me:hush@host:x/db", "port")]
    [InlineData("list postgres://me:hush@host/db", "postgres://me:***@host/db")]
    public async Task Bad_usage_exits_2_and_creates_nothing(string line, string cause)
    {
        var outcome = await PsoAsync(line.Split(' '));

        outcome.ExpectRefusal(cause);
        Assert.DoesNotContain("hush", outcome.Stderr, StringComparison.Ordinal);
        Assert.Empty(Directory.GetDirectories(Folder.Path));
    }

    [Fact]
    public async Task Only_verbose_shows_a_stack_trace()
    {
        Folder.Write(".pso/runs.db", new string('x', 5000));

        (await PsoAsync("list")).ExpectRefusal("damaged");
        (await PsoAsync("list", "--verbose")).Expect(2).Stderr.Mentions("damaged", "   at OrleansPso.");
    }
}
