using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Guided.Fronts;

/// <summary>
/// Works on one stretch of a Pareto front, with the results of all. For each move it draws a place in its stretch, takes the member of the
/// front that is best there as lBest, and climbs from it on surrogates of the goals to where the front gains most.
/// </summary>
internal sealed class FrontSearch(SearchStart start, FrontTuning tuning) : Search(start)
{
    private readonly ResultPool _pool = new(tuning);
    private readonly GoalModels _models = new(start.Setup, tuning, start.Layout);
    private readonly ExpectedFront? _expected = tuning.TrustsResults ? null : new(start.Setup, tuning, start.Layout);

    /// <summary>The results whose front a move is to add to.</summary>
    private ResultPool Believed => _expected is { Pool.Front.Count: > 0 } ? _expected.Pool : _pool;

    public static SearchKind KindWith(FrontTuning tuning) => new("front", Version: 1, start => new FrontSearch(start, tuning));

    protected override void Hear(SharedResult result) => _pool.Add(result.Observation);

    protected override Verdict Learn(Briefing briefing, Observation? best, Advice advice)
    {
        advice.HasLearned = true;
        _pool.Trim();
        if (_expected is not null && _expected.Update(_pool))
        {
            advice.Leaders.AddRange(_expected.Pool.SpreadOverFront(tuning.MostLeaders));
        }

        return Verdict.GoesOn;
    }

    protected override void Propose(Briefing briefing, Advice advice)
    {
        var gain = new FrontGain(Setup, Layout, Believed);
        var movesPerFit = Math.Max(tuning.MovesPerFit, briefing.Movers.Count / tuning.MostFits);
        foreach (var movers in briefing.Movers.Chunk(movesPerFit))
        {
            var random = RandomFor(movers[0]);
            var shares = Stretches.Draw(Setup, tuning, Plan.Part, ref random);
            if (gain.Leader(shares) is not { } leader || IsSampling(ref random))
            {
                advice.Bests.AddRange(movers.Select(Sample));
                continue;
            }

            var moves = new FrontMoves(Setup, tuning, Layout, _pool, _models, gain, leader.Position);
            for (var place = 0; place < movers.Length; place++)
            {
                var pushesTip = place == 0 && shares.Max() == 1;
                advice.Bests.Add(new(leader.Position, Proposal: moves.Next(pushesTip ? shares : null, ref random)));
            }
        }
    }

    protected override void Write(BinaryWriter writer)
    {
        _pool.Write(writer);
        _models.Write(writer);
        _expected?.Write(writer);
    }

    protected override void Read(BinaryReader reader)
    {
        _pool.Read(reader);
        _models.Read(reader);
        _expected?.Read(reader);
    }

    /// <summary>The run's first move goes to the middle, and any other anywhere.</summary>
    private NeighborhoodBest Sample(Mover mover) => mover is { Particle: 0, Iteration: 1 } ? new(Plan.Origin, Proposal: Plan.Origin) : default;

    /// <summary>A first few points go anywhere. So do some while nothing is feasible, since a constraint may say no more than "no".</summary>
    private bool IsSampling(ref RandomStream random)
    {
        var isEarly = _pool.Count > 0 && _pool.Count < Math.Min(Layout.Free.Length + 2, tuning.MostFirstSamples);
        return isEarly || (_pool.Front.Count == 0 && random.NextDouble() < tuning.SamplingWithoutFront);
    }
}
