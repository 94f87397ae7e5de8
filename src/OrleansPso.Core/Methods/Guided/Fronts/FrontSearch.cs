using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Guided.Fronts;

/// <summary>
/// Works on one stretch of a Pareto front, with the results of all. For each move it draws a place in its stretch, takes the member of the
/// front that is best there as lBest, and climbs from it on surrogates of the goals to where the front gains most.
/// </summary>
internal sealed class FrontSearch(SwarmSetup setup, Layout layout, SearchPlan plan) : Search(plan)
{
    private const int MovesPerFit = 2;
    private const int MostFits = 8;
    private const int MostFirstSamples = 12;
    private const double SamplingWithoutFront = 0.3;

    private readonly ResultPool _pool = new();
    private readonly GoalModels _models = new(setup, layout);

    protected override void Hear(SharedResult result) => _pool.Add(result.Observation);

    protected override void Advise(Briefing briefing, Observation? best, Advice advice)
    {
        _pool.Trim();
        advice.HasLearned = true;
        var gain = new FrontGain(setup, layout, _pool);
        foreach (var movers in briefing.Movers.Chunk(Math.Max(MovesPerFit, briefing.Movers.Count / MostFits)))
        {
            var random = setup.RandomFor(movers[0].Particle, movers[0].Iteration, Purpose.Velocity);
            var shares = Stretches.Draw(setup, Plan.Results, ref random);
            if (gain.Leader(shares) is not { } leader || IsSampling(ref random))
            {
                // The run's first move goes to the middle, and the others anywhere.
                advice.Bests.AddRange(movers.Select(mover => mover is { Particle: 0, Iteration: 1 } ? new(Plan.Origin, Proposal: Plan.Origin) : default(NeighborhoodBest)));
                continue;
            }

            var moves = new FrontMoves(setup, layout, _pool, _models, gain, leader.Position);
            foreach (var (place, _) in movers.Index())
            {
                advice.Bests.Add(new(leader.Position, Proposal: moves.Next(place == 0 && shares.Max() == 1 ? shares : null, ref random)));
            }
        }
    }

    protected override void Write(BinaryWriter writer)
    {
        _pool.Write(writer);
        _models.Write(writer);
    }

    protected override void Read(BinaryReader reader)
    {
        _pool.Read(reader);
        _models.Read(reader);
    }

    /// <summary>A first few points go anywhere. So do some while nothing is feasible, since a constraint may say no more than "no".</summary>
    private bool IsSampling(ref RandomStream random) =>
        (_pool.Count > 0 && _pool.Count < Math.Min(layout.Free.Length + 2, MostFirstSamples)) || (_pool.Front.Count == 0 && random.NextDouble() < SamplingWithoutFront);
}
