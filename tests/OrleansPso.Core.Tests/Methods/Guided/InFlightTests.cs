using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Methods.Guided.TrustRegions;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Swarm.State;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class InFlightTests
{
    private static readonly StepTrial Step = new(At(0, 0), Gain: 1, HasMargin: false);

    private readonly InFlight<StepTrial> _inFlight = new();

    [Fact]
    public void A_repaired_point_is_matched_to_its_own_proposal_though_it_lands_on_another()
    {
        var batch = new ResultBatch([], [], []);
        _inFlight.Add(new Mover(Particle: 0, Iteration: 7), [4, 4], Step);
        _inFlight.Add(new Mover(Particle: 1, Iteration: 7), [1, 1], note: null);
        var repaired = At(1, 1);

        batch.Add(new(repaired, new MoveId(0, 7)), [0, 0], Layout.Of(new SearchSpace(Box(2))), _inFlight);

        Assert.Equal(new StepResult(Step, repaired), Assert.Single(batch.Steps));
        Assert.Equal([1, 1], Assert.Single(_inFlight.Positions));
    }

    [Fact]
    public void The_result_of_a_start_point_frees_its_proposal_but_is_not_judged_as_a_step()
    {
        _inFlight.Add(new Mover(Particle: 0, Iteration: 1, Start: 0), [4, 4], Step);

        Assert.Null(_inFlight.Take(new(At(2, 2), new MoveId(0, 1))));
        Assert.Empty(_inFlight.Positions);
    }

    [Fact]
    public void A_result_of_no_move_or_of_another_takes_nothing()
    {
        _inFlight.Add(new Mover(Particle: 0, Iteration: 2), [4, 4], Step);

        Assert.Null(_inFlight.Take(new(At(4, 4))));
        Assert.Null(_inFlight.Take(new(At(4, 4), new MoveId(0, 1))));
        Assert.Single(_inFlight.Notes);
    }

    private static Observation At(params double[] position) => new(position, Outcome.Of(new(1, 0)));
}
