using System.CommandLine;
using System.Diagnostics;
using OrleansPso.TestKit;

namespace OrleansPso.Benchmarks;

internal sealed class FaultsBenchmark : IBenchmark
{
    private const int Slots = 2;
    private const int Particles = 12;

    public Command CreateCommand()
    {
        var command = new Command("faults", "How soon a run on three silos goes on after each fault, and whether busy cores get a silo declared dead.");
        command.SetAction((_, _) => MeasureAsync());
        return command;
    }

    private static async Task MeasureAsync()
    {
        Console.WriteLine("| fault | seconds until the next iteration starts | evaluations repeated |");
        Console.WriteLine("|---|--:|--:|");
        foreach (var fault in Enum.GetValues<Fault>())
        {
            await MeasureAsync(fault);
        }

        await LoadEveryCoreAsync();
    }

    /// <summary>The next iteration needs every evaluation that the fault took, so it shows that all of the run has recovered.</summary>
    private static async Task MeasureAsync(Fault fault)
    {
        await using var cluster = await LocalCluster.StartAsync(silos: 3, Slots);
        var problem = new GatedProblem(cluster.Folder, "struck", 10 * Particles);
        problem.HoldAfter((3 * Particles) + 2);
        (await cluster.RunAsync("run", problem.Path, "--name", "struck", "--detach")).Expect();
        await problem.LaunchedAsync((3 * Particles) + 2 + (3 * Slots));

        var clock = Stopwatch.StartNew();
        await cluster.StrikeAsync(fault, "struck", problem, Slots);
        await Eventually.True(() => problem.Launches.Distinct().Count() > 4 * Particles);
        Console.WriteLine($"| {fault} | {clock.Elapsed.TotalSeconds:F1} | {problem.Repeats} |");
    }

    private static async Task LoadEveryCoreAsync()
    {
        var slots = 2 * Environment.ProcessorCount;
        await using var cluster = await LocalCluster.StartAsync(silos: 3, slots);
        var silos = cluster.Silos;
        var problem = cluster.Folder.Write("spin.toml", """
            [variables]
            x = { min = -5, max = 5, size = 10 }
            [objective]
            command = ["sh", "-c", "timeout 7 sh -c 'while :; do :; done'; echo 0"]
            [swarm]
            mode = "async"
            particles = "slots"
            [stop]
            time = "2m"
            """);
        var evaluations = (await cluster.RunAsync("run", problem, "--json")).Expect().Json().GetProperty("evaluations");
        var deaths = (await Task.WhenAll(silos.Select(cluster.IsDeclaredDeadAsync))).Count(isDead => isDead);
        Console.WriteLine();
        Console.WriteLine($"{3 * slots} spinning commands on {Environment.ProcessorCount} cores for two minutes: {evaluations} evaluations, {deaths} silos declared dead.");
    }
}
