namespace OrleansPso.Cli.Tests;

/// <summary>The commands that only read, on one run that they share.</summary>
public sealed class FinishedRunTests(FinishedRunTests.FinishedRun run) : IClassFixture<FinishedRunTests.FinishedRun>
{
    [Fact]
    public async Task The_result_has_every_digit_in_any_locale_and_text_stays_text()
    {
        var best = (await run.StatusAsync("bowl")).GetProperty("best");

        run.Outcome.Stdout.Mentions(
            "Run 'bowl' finished",
            "40 evaluations and 4 iterations",
            $"Best value: {best.GetProperty("value").GetRawText()}",
            $"x      {best.GetProperty("variables").GetProperty("x").GetRawText()}",
            @"label  [red]é\u001B[2J");
        Assert.DoesNotContain('\u001b', run.Outcome.Stdout + run.Outcome.Stderr);
    }

    [Fact]
    public async Task Watch_prints_what_run_printed() => Assert.Equal(run.Outcome.Stdout, (await run.PsoAsync("watch", "bowl")).Expect().Stdout);

    [Fact]
    public async Task List_is_a_table_or_an_array()
    {
        Assert.Matches(@"^RUN +STATUS.*\nbowl +finished +classic +40 +0 +\d", (await run.PsoAsync("list")).Expect().Stdout);
        Assert.Equal(("finished", 40), Assert.Single((await run.PsoAsync("list", "--json")).Expect().Json().EnumerateArray()).Standing());
    }

    [Fact]
    public async Task Listing_a_store_that_is_not_there_creates_none()
    {
        Assert.Equal("[]\n", (await run.PsoAsync("list", "--json", "--store", "elsewhere")).Expect().Stdout);
        Assert.False(Directory.Exists(run.Folder.PathOf("elsewhere")));
    }

    [Fact]
    public async Task Export_takes_its_format_from_the_flag_or_the_file()
    {
        var lines = (await run.PsoAsync("export", "bowl", "--format", "jsonl")).Expect();
        run.Folder.Write("all.jsonl", "older");
        (await run.PsoAsync("export", "bowl", "--out", "all.jsonl")).Expect();

        Assert.Equal(
            Enumerable.Range(0, 40).Select(i => (1 + (i / 10), i % 10)),
            lines.JsonLines().Select(line => (line.GetProperty("iteration").GetInt32(), line.GetProperty("particle").GetInt32())));
        Assert.Equal(lines.Stdout, File.ReadAllText(run.Folder.PathOf("all.jsonl")));
    }

    [Fact]
    public async Task A_closed_pipe_is_no_error()
    {
        var piped = await run.ShellAsync("pso export bowl | true; exit ${PIPESTATUS[0]}");

        Assert.Empty(piped.Expect().Stderr);
    }

    [Fact]
    public async Task A_report_is_one_page()
    {
        (await run.PsoAsync("report", "bowl", "--out", "page.html")).Expect();

        File.ReadAllText(run.Folder.PathOf("page.html")).Mentions("<html", "bowl");
    }

    [Fact]
    public async Task A_misspelt_run_is_refused_and_leaves_the_file_alone()
    {
        var file = run.Folder.Write("kept.csv", "mine");

        (await run.PsoAsync("export", "bwol", "--out", file)).ExpectRefusal("did you mean 'bowl'?");

        Assert.Equal("mine", File.ReadAllText(file));
    }

    public sealed class FinishedRun : Workspace, IAsyncLifetime
    {
        public PsoOutcome Outcome { get; private set; } = null!;

        public async ValueTask InitializeAsync() =>
            Outcome = (await Pso.RunAsync(Folder.Path, new Dictionary<string, string?> { ["LC_ALL"] = "de_DE.ISO-8859-1" }, "run", "bowl.toml")).Expect();

        public ValueTask DisposeAsync()
        {
            Dispose();
            return default;
        }
    }
}
