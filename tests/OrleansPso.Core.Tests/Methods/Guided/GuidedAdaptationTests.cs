using OrleansPso.Core.Coordination;
using OrleansPso.Core.Methods.Guided.CmaEs;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Core.TestFunctions;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class GuidedAdaptationTests
{
    private static readonly Variable[] Variables = [Variable.Real("x", -4, 6).Array(2), Variable.Choice("c", 3)];

    [Theory]
    [InlineData(SwarmMode.Sync)]
    [InlineData(SwarmMode.Async)]
    public void A_run_restored_across_descents_and_probes_equals_the_unbroken_one(SwarmMode mode)
    {
        var setup = Setup(new() { Method = Method.Guided, Mode = mode, Particles = 5 }, Variables, new() { Evaluations = 900 });
        var seen = new HashSet<(int Descent, bool IsProbing)>();
        var pauses = 0;

        var unbroken = new WiredSwarm(setup, Dips, 900).Run(run =>
            seen.Add((run.Coordinator.StepParameters.Model?.Descent ?? 0, run.Coordinator.StepParameters.Model?.Probed is not null)));
        var restored = new WiredSwarm(setup, Dips, 900).Run(run => _ = ++pauses % 7 == 0 ? run.Restore(900) : run);

        Assert.Superset(new HashSet<(int, bool)> { (0, false), (0, true), (1, false), (2, false) }, seen);
        Assert.Equal(unbroken.History, restored.History);
    }

    [Fact]
    public void A_checkpoint_does_not_grow_with_the_run()
    {
        var sizes = new List<int>();
        var setup = Setup(new() { Method = Method.Guided }, Box(5), new() { Evaluations = 1200 });
        var rosenbrock = BuiltInFunctions.Create("rosenbrock", 5);

        new WiredSwarm(setup, rosenbrock.Evaluate, 1200).Run(run => sizes.Add(run.Coordinator.Save().Length));

        Assert.InRange(sizes.Max(), 1, 1.5 * sizes.Take(sizes.Count / 6).Max());
    }

    [Fact]
    public void In_async_mode_the_model_is_refitted_once_a_batch_and_not_once_a_wave()
    {
        var setup = Setup(new() { Method = Method.Guided, Mode = SwarmMode.Async, Particles = 12 }, Box(8), new() { Evaluations = 120 });

        Assert.InRange(new WiredSwarm(setup, Bowl, 120).Run().Coordinator.StepParameters.Model!.Revision, 8, 10);
    }

    private static double Dips(ReadOnlySpan<double> x) => x[0] > 5 ? double.NaN : 10 + Bowl(x) - Math.Cos(6 * x[0]) - Math.Cos(6 * x[1]);
}
