using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace OrleansPso.Core.Tests;

/// <summary>
/// A seed gives the same run in every release, under every method but guided. <c>histories.txt</c> holds a digest of each
/// history as release 1 (c25d577) gave it, through the public API alone. Never write it again.
/// </summary>
public sealed class ReleasedHistoryTests
{
    private static readonly Dictionary<string, Func<OptimizerOptions, string>> Problems = new()
    {
        ["reals"] = options => Digest([Variable.Real("x", -5, 5).Array(7)], options),
        ["starts"] = options => Digest(
            [Variable.Real("x", -5, 5).Array(2)],
            options with { Goal = Goal.Maximize, Starts = [.. Enumerable.Range(0, 45).Select(i => new[] { i / 10.0, double.NaN })] }),
        ["mixed"] = options => Digest(
            [Variable.Real("x", -5, 5), Variable.Log("r", 0.01, 10), Variable.Integer("n", -3, 6), Variable.Stepped("s", 0, 2, 0.25), Variable.Choice("c", 4)],
            options with { Constraints = [Constraint.AtMost(x => x[0] + x[2], 3)], OutputConstraints = 1 }),
        ["grid"] = options => Digest(
            [Variable.Integer("n", 0, 7).Array(2), Variable.Boolean("b"), Variable.Permutation("p", 3)],
            options with { Constraints = [Constraint.AtMost(x => (x[0] + x[1]) % 3, 1)] }),
    };

    private static readonly Dictionary<string, SwarmOptions> Swarms = new()
    {
        ["classic"] = new() { Method = Method.Classic },
        ["original"] = new() { Method = Method.Original },
        ["constriction"] = new() { Method = Method.Constriction },
        ["adaptive"] = new() { Method = Method.Adaptive },
        ["adaptive-ring"] = new() { Method = Method.Adaptive, Topology = Topology.Ring() },
        ["adaptive-neighborhood"] = new() { Method = Method.AdaptiveNeighborhood },
        ["spso2011"] = new() { Method = Method.Spso2011 },
        ["fully-informed"] = new() { Method = Method.FullyInformed },
        ["fully-informed-global"] = new() { Method = Method.FullyInformed, Topology = Topology.Global, Randomness = Randomness.PerParticle },
        ["fully-informed-nearest"] = new() { Method = Method.FullyInformed, Topology = Topology.Nearest(5), Inertia = Inertia.Fitness(0.8, 1) },
        ["ring"] = new() { Particles = 35, Topology = Topology.Ring(5), Inertia = Inertia.Linear() },
        ["nearest"] = new() { Particles = 35, Topology = Topology.Nearest(3), Inertia = Inertia.Fitness(), Boundary = Boundary.Reflect },
        ["radius"] = new() { Particles = 35, Topology = Topology.Radius(0.4), Inertia = Inertia.Random(), Boundary = Boundary.Periodic },
        ["random"] = new() { Topology = Topology.Random(), Social = LearningFactor.Linear(0.5, 2.5), Boundary = Boundary.Discard },
        ["flocking"] = new()
        {
            Topology = Topology.Nearest(4),
            Flocking = new() { Separation = 0.1, Alignment = 0.2, Cohesion = 0.1 },
            Initialization = Initialization.LatinHypercube,
            MaxVelocity = 0.3,
            TimeStep = 0.8,
        },
    };

    public static MatrixTheoryData<string, SwarmMode> EverySwarmAndMode => new(Swarms.Keys, Enum.GetValues<SwarmMode>());

    [Theory]
    [MemberData(nameof(EverySwarmAndMode))]
    public void A_seed_gives_the_history_of_release_1(string swarm, SwarmMode mode)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux() && RuntimeInformation.OSArchitecture == Architecture.X64, "Other systems round exp and log differently.");
        var options = new OptimizerOptions { Seed = 12, Swarm = Swarms[swarm] with { Mode = mode }, Stop = new() { Evaluations = 600 }, KeepHistory = true };

        string[] histories = [.. Problems.Select(problem => $"{swarm} {mode} {problem.Key} {problem.Value(options)}")];

        var recorded = File.ReadLines(Repository.PathOf("tests/OrleansPso.Core.Tests/Released/histories.txt"));
        Assert.Equal(recorded.Where(line => line.StartsWith($"{swarm} {mode} ", StringComparison.Ordinal)).Order(), histories.Order());
    }

    /// <summary>Keeps five trials out, and tells them in an order that is mixed but always the same.</summary>
    private static string Digest(Variable[] variables, OptimizerOptions options)
    {
        var (optimizer, pending) = (new Optimizer(variables, options), new List<Trial>());
        for (var turn = 0; ; turn++)
        {
            while (pending.Count < 5 && optimizer.Ask() is { } asked)
            {
                pending.Add(asked);
            }

            if (pending.Count == 0)
            {
                break;
            }

            var trial = pending[turn * 7 % 11 % pending.Count];
            pending.Remove(trial);
            var value = trial.Point[0] < -4 ? double.NaN : trial.Point.Select((x, d) => ((d + 1) * (x - 1) * (x - 1)) + Math.Abs(x % 0.7)).Sum();
            optimizer.Tell(trial, value, options.OutputConstraints == 0 ? [] : [1.5 - trial.Point[1]]);
        }

        var status = optimizer.GetStatus();
        var lines = optimizer.GetHistory().Append(status.Best!)
            .Select(sample => $"{sample.Iteration} {sample.Particle} {string.Join(' ', sample.Point.Select(BitConverter.DoubleToInt64Bits))}");
        var digest = Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes(string.Join('\n', lines))));
        return $"{status.StopReason} {status.Evaluations} {status.Iterations} {digest[..24]}";
    }
}
