namespace OrleansPso.TestKit;

public enum Fault
{
    KillWorker,
    KillCoordinator,
    KillAll,
    FreezeWorker,
    FreezeCoordinator,
    RestartDatabase,
}

/// <summary>What can happen to a cluster in the middle of a run.</summary>
public static class Faults
{
    /// <summary>Strikes while evaluations wait at the problem's gate, and opens it. Returns once the fault is over.</summary>
    /// <returns>How many silos were lost with their evaluations.</returns>
    public static async Task<int> StrikeAsync(this LocalCluster cluster, Fault fault, string run, GatedProblem problem, int slots)
    {
        var (silos, coordinator) = (cluster.Silos, cluster.CoordinatorOf(run));
        var victim = fault is Fault.KillCoordinator or Fault.FreezeCoordinator ? coordinator : silos.First(silo => silo != coordinator);
        switch (fault)
        {
            case Fault.KillWorker or Fault.KillCoordinator:
                victim.Process.Kill();
                problem.OpenGate();
                return 1;

            case Fault.KillAll:
                silos.ToList().ForEach(silo => silo.Process.Kill());
                problem.OpenGate();
                await cluster.AddSiloAsync(slots);
                return silos.Count;

            case Fault.FreezeWorker or Fault.FreezeCoordinator:
                victim.Process.Signal("STOP");
                problem.OpenGate();
                await Eventually.True(() => cluster.IsDeclaredDeadAsync(victim));
                victim.Process.Signal("CONT");
                return 1;

            default:
                var launched = problem.Launches.Length;
                await cluster.Postgres.StopAsync(crash: true);
                problem.OpenGate();
                await Eventually.True(() => problem.Finished >= launched);
                await cluster.Postgres.StartAsync();
                return 0;
        }
    }

    public static async Task<bool> IsDeclaredDeadAsync(this LocalCluster cluster, LocalSilo silo)
    {
        const int Dead = 6;
        await Task.Delay(250);
        return (await cluster.Postgres.ExecuteAsync(cluster.Url, $"SELECT count(*) FROM orleanspso.silos WHERE port = {silo.Port} AND status = {Dead}")).Trim() != "0";
    }
}
