using System.Collections.Concurrent;
using OrleansPso.Server.Runs;

namespace OrleansPso.Cli.Tests;

/// <summary>Each swarm has a class of its own, since classes run side by side and these tests mostly wait for a silo to be declared dead.</summary>
public abstract class FaultTests(string swarm, bool isSync)
{
    private const int Slots = 2;
    private const int Evaluations = 96;

    private static readonly ConcurrentDictionary<string, Task<List<string>>> EmbeddedHistories = new();

    public static TheoryData<Fault> EveryFault => [.. Enum.GetValues<Fault>()];

    /// <summary>Strikes three silos in the middle of a run. No result may be lost, and a sync run must give the embedded history.</summary>
    protected async Task SurviveAsync(Fault fault)
    {
        await using var cluster = await LocalCluster.StartAsync(silos: 3, Slots);
        var silos = cluster.Silos;
        var problem = new GatedProblem(cluster.Folder, "struck", Evaluations, swarm);
        problem.HoldAfter(38);
        using var client = cluster.Start("run", problem.Path, "--name", "struck");
        await problem.LaunchedAsync(38 + (3 * Slots));
        var committed = GatedProblem.HistoryOf(await cluster.ExportAsync("struck"));

        var lostSilos = await cluster.StrikeAsync(fault, "struck", problem, Slots);

        var outcome = (await client.WaitForExitAsync()).Expect();
        var export = await cluster.ExportAsync("struck");
        Assert.Equal(Evaluations, export.DistinctBy(line => line.GetProperty("variables").GetRawText()).Count());
        Assert.Equal(Evaluations, export.Count);
        Assert.DoesNotContain(Recovery.Diverged, outcome.Stderr, StringComparison.Ordinal);
        Assert.Empty(committed.Except(GatedProblem.HistoryOf(export)));
        if (isSync)
        {
            Assert.Equal(await EmbeddedHistories.GetOrAdd(swarm, RunEmbeddedAsync), GatedProblem.HistoryOf(export));
        }

        Assert.InRange(problem.Repeats, 0, lostSilos * Slots);
        Assert.All(
            silos.Select(silo => silo.Process.Stdout + silo.Process.Stderr).Append(outcome.Stdout + outcome.Stderr),
            output => Assert.DoesNotContain(cluster.Postgres.Password, output, StringComparison.Ordinal));
        if (fault is Fault.FreezeWorker or Fault.FreezeCoordinator)
        {
            await Eventually.True(() => cluster.Silos.Count == 2);
            Assert.Contains("declared this silo dead", silos.Except(cluster.Silos).Single().Process.Stderr, StringComparison.Ordinal);
        }
    }

    private static async Task<List<string>> RunEmbeddedAsync(string swarm)
    {
        using var folder = new TempFolder();
        (await Pso.RunAsync(folder.Path, "run", new GatedProblem(folder, "embedded", Evaluations, swarm).Path, "--name", "embedded")).Expect();
        return GatedProblem.HistoryOf((await Pso.RunAsync(folder.Path, "export", "embedded", "--format", "jsonl")).Expect().JsonLines());
    }
}

/// <summary>Only the restoring of its blocks sets it apart from the default method, and a kill shows that.</summary>
public sealed class ClassicFaultTests() : FaultTests("method = 'classic'\nparticles = 12\ntopology = 'ring'", isSync: true)
{
    [Theory]
    [InlineData(Fault.KillCoordinator)]
    public Task A_ring_loses_no_result_through_a_kill_and_gives_the_embedded_history(Fault fault) => SurviveAsync(fault);
}

/// <summary>Twelve particles make two searches here.</summary>
public sealed class GuidedFaultTests() : FaultTests("method = 'guided'\nparticles = 12", isSync: true)
{
    [Theory]
    [MemberData(nameof(EveryFault))]
    public Task A_sync_swarm_loses_no_result_through_a_fault_and_gives_the_embedded_history(Fault fault) => SurviveAsync(fault);
}

/// <summary>The simulated schedules put it through every other fault.</summary>
public sealed class ElasticFaultTests() : FaultTests("method = 'guided'\nmode = 'async'", isSync: false)
{
    [Theory]
    [InlineData(Fault.KillCoordinator)]
    [InlineData(Fault.KillAll)]
    public Task An_elastic_swarm_loses_no_result_through_a_fault(Fault fault) => SurviveAsync(fault);
}
