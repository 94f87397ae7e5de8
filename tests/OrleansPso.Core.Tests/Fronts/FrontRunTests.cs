using OrleansPso.Core.Methods;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Trials;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class FrontRunTests
{
    private static readonly OptimizerOptions TwoGoals = new() { Seed = 1, Goals = [Goal.Minimize, Goal.Maximize], Stop = new() { Evaluations = 120 }, KeepHistory = true };

    [Fact]
    public void Two_bowls_give_the_line_between_their_bottoms_and_its_middle_as_the_best()
    {
        var optimizer = new Optimizer(Box(3), TwoGoals);

        var result = optimizer.RunGoals((point, goals, _) => Bowls(point).CopyTo(goals));

        var (front, history) = (optimizer.GetFront(), optimizer.GetHistory());
        Assert.Equal(history.Where(one => !history.Any(other => other.Goals[0] < one.Goals[0] && other.Goals[1] > one.Goals[1])).Lines().Order(), front.Lines().Order());
        Assert.InRange(front.Count(member => Math.Sqrt(member.Goals[0]) + Math.Sqrt(-member.Goals[1]) < 1.01 * Math.Sqrt(12)), 60, 120);
        Assert.Equal((0, 0), (Math.Round(front[0].Goals[0], 1), Math.Round(front[^1].Goals[1], 1)));
        Assert.Equal(0, result.Best!.Point.Average(), 0.1);
    }

    [Fact]
    public void Three_goals_cover_an_eighth_of_a_sphere()
    {
        var optimizer = new Optimizer(Box(4, 0, 1), TwoGoals with { Goals = [Goal.Minimize, Goal.Minimize, Goal.Minimize], Stop = new() { Evaluations = 240 } });

        optimizer.RunGoals((x, goals, _) =>
        {
            var (radius, up, around) = (1 + Math.Pow(x[2] - 0.3, 2) + Math.Pow(x[3] - 0.8, 2), x[0] * Math.PI / 2, x[1] * Math.PI / 2);
            (goals[0], goals[1], goals[2]) = (radius * Math.Cos(up) * Math.Cos(around), radius * Math.Cos(up) * Math.Sin(around), radius * Math.Sin(up));
        });

        double[][] places = [[1, 0, 0], [0, 1, 0], [0, 0, 1], [0.577, 0.577, 0.577], [0.707, 0.707, 0], [0, 0.707, 0.707]];
        Assert.All(places, place => Assert.InRange(optimizer.GetFront().Min(member => Math.Sqrt(FarthestPoints.SquaredGap(member.Goals, place))), 0, 0.15));
    }

    [Fact]
    public void Constraints_failures_and_mixed_variables_leave_a_feasible_front()
    {
        Variable[] variables = [Variable.Real("x", 0, 4), Variable.Integer("n", 0, 9), Variable.Choice("c", 4)];
        var optimizer = new Optimizer(variables, TwoGoals with { OutputConstraints = 1, Constraints = [Constraint.AtLeast(point => point[0], 0.5)] });

        optimizer.RunGoals((point, goals, constraints) =>
            (goals[0], goals[1], constraints[0]) = (point[0] + Math.Abs(point[1] - 6), point[1] > 7 ? double.NaN : point[0] - Math.Abs(point[2] - 2), point[0] - 3));

        var front = optimizer.GetFront();
        Assert.All(front, member => Assert.InRange(member.Point[0], 0.5, 3));
        Assert.InRange(front.Count(member => member.Point is [_, 6, 2]), Math.Max(30, front.Count - 3), 120);
        Assert.InRange(front[^1].Goals[1] - front[0].Goals[1], 2.4, 3.5);
    }

    [Fact]
    public void Variables_that_no_model_can_follow_get_their_whole_front()
    {
        var optimizer = new Optimizer([Variable.Permutation("order", 4), Variable.Boolean("on")], TwoGoals);

        var result = optimizer.RunGoals((point, goals, _) => (goals[0], goals[1]) = (point[0] + point[4], point[0] - point[4]));

        Assert.Equal((StopReason.Exhausted, 48, 24), (result.StopReason, result.Evaluations, optimizer.GetFront().Count));
    }

    [Fact]
    public void Stall_goes_by_the_whole_front_and_not_by_the_first_goal()
    {
        // The first goal is at its best from the first point on.
        OptimizerStatus Run(double tolerance) => new Optimizer(Box(2), TwoGoals with { Starts = [[1, 1]], Stop = new() { Stall = new(2, tolerance), Evaluations = 150 } })
            .RunGoals((point, goals, _) => Bowls(point).CopyTo(goals));

        Assert.Equal((StopReason.Evaluations, StopReason.Stall), (Run(0).StopReason, Run(0.01).StopReason));
    }

    [Fact]
    public void Known_results_are_part_of_the_front()
    {
        var optimizer = new Optimizer(Box(1), TwoGoals with { KnownResults = [new([1], 0) { Goals = [0, -4] }, new([-1], 4) { Goals = [4, 0] }] });

        optimizer.TellGoals(optimizer.Ask()!, [5, -5]);

        Assert.Equal([[0, -4], [4, 0]], optimizer.GetFront().Select(member => member.Goals));
    }

    [Fact]
    public void One_seed_gives_one_front_in_any_order_of_results_and_across_restores()
    {
        var setup = MethodCatalog.CreateSetup(new(Box(2)), new(), new() { Evaluations = 80, Stall = new(3) }, ResultShape.Of(default, [Goal.Minimize, Goal.Maximize]), 1);
        var pauses = 0;

        var calm = new WiredSwarm(setup, Bowl, 80) { Outcomes = Evaluate, Slots = 1 }.Run();
        var troubled = new WiredSwarm(setup, Bowl, 80) { Outcomes = Evaluate, LosesNeighborhood = () => pauses % 3 == 0 }.Run(run => _ = ++pauses % 2 == 0 ? run.Restore(80) : run);

        Assert.Equal(calm.History.Order(), troubled.History.Order());
        Assert.Equal(Summary(calm.Coordinator.Answer.Front), Summary(troubled.Coordinator.Answer.Front));

        Outcome Evaluate(OpenTrial state) => Outcome.Of(new(Bowl(state.Point), 0), goals: setup.Shape.WithSigns(Bowls(state.Point)));

        static (int, TrialId, double) Summary(ParetoFront front) => (front.Count, front.Balanced.Id, front.HypervolumeIn(front.Box));
    }

    [Fact]
    public void What_does_not_go_with_several_goals_is_refused()
    {
        (OptimizerOptions Options, string Cause)[] cases =
        [
            (TwoGoals with { Swarm = Classic }, "must be guided or auto"), (TwoGoals with { Residuals = 3 }, "residuals"), (TwoGoals with { Goals = [Goal.Minimize] }, "2 to 6"),
            (TwoGoals with { Stop = new() { Target = 1 } }, "stop.target"), (TwoGoals with { Stop = new() { Converged = true } }, "stop.converged"),
        ];

        Assert.All(cases, each => Assert.Contains(each.Cause, Assert.Throws<ArgumentException>(() => new Optimizer(Box(2), each.Options)).Message));
        Assert.Contains("RunGoals", Assert.Throws<InvalidOperationException>(() => new Optimizer(Box(2), TwoGoals).Run(Bowl)).Message);
    }

    private static double[] Bowls(ReadOnlySpan<double> point) => [Bowl(point), -point.ToArray().Sum(x => (x + 1) * (x + 1))];
}
