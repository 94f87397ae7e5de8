namespace OrleansPso.Cli.Tests;

public sealed class InitAndCheckTests : Workspace
{
    [Theory]
    [InlineData("expression")]
    [InlineData("worker")]
    public async Task A_starter_runs_as_written_and_finds_what_it_promises(string kind)
    {
        if (kind == "worker")
        {
            Needs.Program("python3");
        }

        (await PsoAsync("init", kind)).Expect();

        var best = (await PsoAsync("run", "problem.toml", "--seed", "1", "--json")).Expect().Json().GetProperty("best");

        var (variable, answer) = kind == "worker" ? ("amplitude", 5.0) : ("x", 8.0);
        Assert.Equal(answer, best.GetProperty("variables").GetProperty(variable).GetDouble(), tolerance: 0.1);
    }

    [Fact]
    public async Task Check_shows_the_command_its_output_and_what_was_read()
    {
        Needs.Program("python3");
        (await PsoAsync("init", "command", "--out", "a can/can.toml")).Expect();

        var check = await PsoAsync("check", "a can/can.toml", "--set", "start=[{radius=1,height=1}]");

        check.Expect().Stdout.Mentions(
            "is valid", "radius  1.0", "python3 model.py", "{\"value\": 12.566370614359172,", "volume  3.141592653589793",
            "not met at this point: holds_enough", "Value: 12.566370614359172");
        Assert.False(Directory.Exists(Folder.PathOf(".pso")));
    }

    [Fact]
    public async Task Check_exits_1_with_the_cause_when_the_evaluation_fails()
    {
        Needs.Unix();
        var environment = new Dictionary<string, string?> { ["TMPDIR"] = Folder.Path };

        var check = await Pso.RunAsync(Folder.Path, environment, "check", "gated.toml", "--set", """objective.command=["sh", "-c", "printf 'no \\033[2Jlicence' >&2; exit 7"]""");

        check.Expect(1).Stderr.Mentions("7", "licence", "kept in");
        Assert.DoesNotContain('\u001b', check.Stdout + check.Stderr);
        Assert.Single(Directory.GetFiles(Folder.Path, "variables.json", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task Check_keeps_the_files_of_a_runs_best_point_which_has_only_the_digits_of_its_deck()
    {
        Needs.Program("awk");
        Folder.Write("deck.txt", "{{sand,6:F2}}{{clay,6:F2}}\n");
        Folder.Write("soil.toml", """
            seed = 1
            stop.evaluations = 24
            variables.sand = { min = 0, max = 1 }
            variables.clay = { min = 0, max = 1 }
            [objective]
            command = ["awk", '{ print "loss", ($1 - 0.652)^2 + ($2 - 0.3)^2 }', "deck.txt"]
            templates = ["deck.txt"]
            [outputs]
            loss = 'loss (.*)'
            """);
        var run = (await PsoAsync("run", "soil.toml", "--json")).Expect();

        var check = (await Pso.RunAsync(Folder.Path, new Dictionary<string, string?> { ["TMPDIR"] = Folder.Path }, "check", "soil.toml", "--from", "soil", "--keep")).Expect();

        Assert.Equal("""{"sand":0.65,"clay":0.3}""", run.Json().Text("best.variables"));
        check.Stdout.Mentions("loss: 1 line matched in stdout");
        string[] directories = [run.Json().Text("bestDirectory"), check.Stdout.Split("kept in ")[1].Trim()];
        Assert.All(directories, directory => Assert.Equal("  0.65  0.30\n", File.ReadAllText(Path.Combine(directory, "deck.txt"))));
        run.Stderr.Mentions("auto chose");
        Assert.DoesNotContain("auto chose", (await PsoAsync("status", "soil")).Stderr + (await PsoAsync("watch", "soil")).Stderr, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Init_writes_nothing_if_one_of_its_files_exists()
    {
        var script = Folder.Write("model.py", "mine");

        (await PsoAsync("init", "command")).ExpectRefusal("model.py already exists");

        Assert.Equal("mine", File.ReadAllText(script));
        Assert.False(File.Exists(Folder.PathOf("problem.toml")));
    }
}
