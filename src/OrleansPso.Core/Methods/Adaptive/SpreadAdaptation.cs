using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Adaptive;

/// <summary>Sets w, c1 and c2 by where the swarm's best lies among the personal bests: in their midst when converging, far out when jumping.</summary>
internal sealed class SpreadAdaptation(SwarmSetup setup) : Adaptation
{
    // The places of the adapted values. The elite is the particle that holds the swarm's best, or −1.
    public const int Inertia = 0;
    public const int Cognitive = 1;
    public const int Social = 2;
    public const int Elite = 3;

    private const double LeastFactor = 1.5;
    private const double MostFactor = 2.5;
    private const double MostSum = 4;

    private double[] _distances = [];

    /// <summary>Adapts to the evolutionary factor <paramref name="f"/>, from 0 to 1, in steps of <paramref name="delta"/>.</summary>
    public static void Adapt(double[] adapted, double f, double delta)
    {
        // The thresholds are where the paper's fuzzy memberships cross.
        var (cognitiveChange, socialChange) = f switch
        {
            < 0.233 => (0.5, 0.5), // convergence
            <= 0.5 => (0.5, -0.5), // exploitation
            <= 0.767 => (1, -1), // exploration
            _ => (-1.0, 1.0), // jumping out
        };
        var cognitive = Math.Clamp(adapted[Cognitive] + (cognitiveChange * delta), LeastFactor, MostFactor);
        var social = Math.Clamp(adapted[Social] + (socialChange * delta), LeastFactor, MostFactor);
        var scale = Math.Min(1, MostSum / (cognitive + social));
        (adapted[Cognitive], adapted[Social]) = (cognitive * scale, social * scale);
        adapted[Inertia] = 1 / (1 + (1.5 * Math.Exp(-2.6 * f)));
    }

    public override double[] Start(int swarmSize) => [0.9, 2, 2, -1];

    public override void EndIteration(StepParameters parameters, ReadOnlySpan<ParticleState?> swarm, bool improved)
    {
        ParticleState? elite = null;
        foreach (var state in swarm)
        {
            elite = state?.BestFitness.IsBetterThan(elite?.BestFitness ?? Fitness.Failed) == true ? state : elite;
        }

        if (elite is not null)
        {
            var random = setup.RandomFor(RandomStream.Swarm, parameters.Iteration, Purpose.Adaptation);
            Adapt(parameters.Adapted, EvolutionaryFactor(swarm, elite.Index), random.NextDouble(0.05, 0.1));
            parameters.Adapted[Elite] = elite.Index;
        }
    }

    /// <summary>f = (d_g − min d)/(max d − min d). Sums of distances give the same ratio as their means.</summary>
    private double EvolutionaryFactor(ReadOnlySpan<ParticleState?> swarm, int elite)
    {
        Array.Resize(ref _distances, swarm.Length);
        Array.Clear(_distances);
        var (least, most) = (double.PositiveInfinity, 0.0);
        for (var i = 0; i < swarm.Length; i++)
        {
            if (swarm[i] is not { ReportedBest: not null } one)
            {
                continue;
            }

            for (var j = i + 1; j < swarm.Length; j++)
            {
                var distance = swarm[j] is { ReportedBest: not null } other ? setup.Metric.Distance(one.BestPosition, other.BestPosition) : 0;
                _distances[i] += distance;
                _distances[j] += distance;
            }

            (least, most) = (Math.Min(least, _distances[i]), Math.Max(most, _distances[i]));
        }

        return most > least ? (_distances[elite] - least) / (most - least) : 0;
    }
}
