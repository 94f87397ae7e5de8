namespace OrleansPso.Cli.Tests;

public sealed class PartitionTests
{
    public PartitionTests() => Needs.SlowTests();

    /// <summary>They have one folder and one port number too, as nodes with one home folder do.</summary>
    [Fact]
    public async Task Of_two_silos_that_reach_the_database_but_not_each_other_one_finishes_the_run()
    {
        using var hosts = new TwoHosts();
        using var folder = new TempFolder();
        await using var server = await PostgresServer.CreateAsync("unix_socket_directories = '{folder}'");
        var url = $"{await server.CreateDatabaseAsync()}?host={server.Folder}";
        using Pso first = Silo(0), second = Silo(1);
        await Task.WhenAll(first.WaitForLineAsync("ready"), second.WaitForLineAsync("ready"));
        var problem = new GatedProblem(folder, "split", 60);
        problem.HoldAfter(14);
        using var client = Pso.StartThrough(hosts.On(0), folder.Path, "run", problem.Path, "--name", "split", "--json", "--cluster", url);
        await problem.LaunchedAsync(14 + 4);
        Assert.Equal(4, Directory.GetFiles(folder.PathOf(".pso"), "variables.json", SearchOption.AllDirectories).Count(path => path.Contains("running-", StringComparison.Ordinal)));

        hosts.Partition();
        problem.OpenGate();

        Assert.Equal(0, (await client.WaitForExitAsync()).Expect().Json().Number("failed"));
        await Eventually.True(() => first.HasExited != second.HasExited);
        Assert.InRange(problem.Repeats, 0, 2);
        (await Pso.RunAsync(folder.Path, "run", problem.Path, "--name", "whole")).Expect();
        Assert.Equal(await HistoryAsync("whole"), await HistoryAsync("split", "--cluster", url));

        Pso Silo(int host) => Pso.StartThrough(hosts.On(host), folder.Path, "silo", "--slots", "2", "--advertise", TwoHosts.AddressOf(host), "--cluster", url);

        async Task<string[]> HistoryAsync(params string[] run) => (await Pso.RunAsync(folder.Path, ["export", .. run, "--format", "jsonl"])).Expect().JsonLines().History();
    }
}
