namespace OrleansPso.Cli.Tests;

public sealed class EmbeddedRecoveryTests : IDisposable
{
    private const int Slots = 4;

    private readonly TempFolder _folder = new();

    public EmbeddedRecoveryTests() => Needs.SlowTests();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("method = 'classic'")]
    [InlineData("method = 'guided'")]
    public async Task One_seed_gives_one_history_with_any_slots_and_across_a_kill(string swarm)
    {
        var unbroken = await HistoryAsync("one", swarm, slots: 1);
        Assert.Equal(unbroken, await HistoryAsync("eight", swarm, slots: 8));

        var problem = await KillAndResumeAsync(swarm);

        Assert.Equal(unbroken, await ExportAsync("killed"));
        Assert.InRange(problem.Repeats, 1, Slots);
    }

    [Fact]
    public async Task An_elastic_swarm_follows_the_slots_of_each_resume()
    {
        var problem = new GatedProblem(_folder, "elastic", 150, "mode = 'async'");
        (await Pso.RunAsync(_folder.Path, "run", problem.Path, "--name", "elastic", "--slots", "2", "--evaluations", "30")).Expect();

        problem.HoldAfter(30);
        using (var wider = Pso.Start(_folder.Path, "resume", "elastic", "--slots", "16", "--evaluations", "80"))
        {
            await problem.LaunchedAsync(30 + 16);
            problem.OpenGate();
            (await wider.WaitForExitAsync()).Expect();
        }

        (await Pso.RunAsync(_folder.Path, "resume", "elastic", "--slots", "2", "--evaluations", "150")).Expect();

        var export = (await Pso.RunAsync(_folder.Path, "export", "elastic", "--format", "jsonl")).Expect().JsonLines();
        Assert.Equal((150, 0), (export.Count, problem.Repeats));
        Assert.All(export.OrderBy(line => line.GetProperty("started").GetString()).TakeLast(40), line => Assert.InRange(line.GetProperty("particle").GetInt32(), 0, 5));
    }

    [Theory]
    [InlineData("classic")]
    [InlineData("guided")]
    public async Task An_async_run_resumes_without_loss_and_repeats_only_what_was_in_flight(string method)
    {
        var problem = await KillAndResumeAsync($"method = '{method}'\nmode = 'async'");

        Assert.Equal(100, (await ExportAsync("killed")).Distinct().Count());
        Assert.Equal(100, problem.Launches.Distinct().Count());
        Assert.InRange(problem.Repeats, 1, Slots);
    }

    [Fact]
    public async Task Sigint_interrupts_a_run_that_a_script_started_in_the_background()
    {
        var problem = new GatedProblem(_folder, "behind", 20);
        problem.HoldAfter(0);
        using var script = Pso.StartShell(
            _folder.Path,
            $"'{string.Join("' '", Pso.Command)}' run behind/problem.toml & until [ -s behind/launches ]; do sleep 0.1; done; kill -INT $!; wait $!");

        (await script.WaitForExitAsync()).Expect(130);
    }

    [Fact]
    public async Task An_embedded_run_listens_on_no_socket()
    {
        Needs.Linux();
        var problem = new GatedProblem(_folder, "quiet", 20);
        problem.HoldAfter(0);
        using var run = Pso.Start(_folder.Path, "run", problem.Path);
        await problem.LaunchedAsync(1);

        var sockets = new DirectoryInfo($"/proc/{run.Id}/fd").GetFileSystemInfos().Select(descriptor => descriptor.LinkTarget).ToHashSet();
        var networked = ((string[])["tcp", "tcp6", "udp", "udp6"])
            .Where(protocol => File.Exists($"/proc/net/{protocol}"))
            .SelectMany(protocol => File.ReadLines($"/proc/net/{protocol}").Skip(1))
            .Select(line => $"socket:[{line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[9]}]");

        Assert.NotEmpty(sockets);
        Assert.Empty(networked.Intersect(sockets));
    }

    private async Task<GatedProblem> KillAndResumeAsync(string swarm)
    {
        var problem = new GatedProblem(_folder, "killed", 100, swarm);
        problem.HoldAfter(67);
        using (var run = Pso.Start(_folder.Path, "run", problem.Path, "--name", "killed", "--slots", $"{Slots}"))
        {
            await problem.LaunchedAsync(68);
            run.Kill();
        }

        problem.OpenGate();
        Assert.Equal("interrupted", (await Pso.RunAsync(_folder.Path, "status", "killed", "--json")).Json().GetProperty("status").GetString());
        (await Pso.RunAsync(_folder.Path, "resume", "killed", "--slots", "3")).Expect();
        return problem;
    }

    private async Task<List<string>> HistoryAsync(string name, string swarm, int slots)
    {
        (await Pso.RunAsync(_folder.Path, "run", new GatedProblem(_folder, name, 100, swarm).Path, "--name", name, "--slots", $"{slots}")).Expect();
        return await ExportAsync(name);
    }

    private async Task<List<string>> ExportAsync(string name) =>
        GatedProblem.HistoryOf((await Pso.RunAsync(_folder.Path, "export", name, "--format", "jsonl")).Expect().JsonLines());
}
