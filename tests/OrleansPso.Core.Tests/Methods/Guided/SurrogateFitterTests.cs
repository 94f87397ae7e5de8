using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class SurrogateFitterTests
{
    private static readonly SearchDistribution Frame = SearchDistribution.Uncorrelated(Layout.Of(new SearchSpace(Box(3))), [0, 0, 0], [2, 2, 2]);

    [Theory]
    [InlineData(1.0)]
    [InlineData(0.5)]
    public void It_learns_to_rank_a_turned_quadratic_or_its_root(double power)
    {
        var unseen = Results(seed: 2, count: 30, x => Math.Pow(Valley(x), power));

        var trust = new SurrogateQuality(0).After(Fit(Results(seed: 1, count: 40, x => Math.Pow(Valley(x), power))), unseen);

        Assert.InRange(trust.Correlation, 0.97, 1);
    }

    [Fact]
    public void It_earns_no_trust_on_pure_noise()
    {
        var noise = new Random(3);

        var trust = SurrogateQuality.Initial.After(Fit(Results(seed: 1, count: 40, _ => noise.NextDouble())), Results(seed: 2, count: 60, _ => noise.NextDouble()));

        Assert.Equal(0, trust.Trust);
    }

    [Fact]
    public void It_predicts_by_how_much_a_constraint_is_missed()
    {
        var surrogate = Fit(Results(seed: 1, count: 40, Valley, limit: 1));

        Assert.Equal(0, surrogate.Predict([0.5, 0, 0]).Violation);
        Assert.Equal(1, surrogate.Predict([2, 0, 0]).Violation, 0.02);
    }

    [Fact]
    public void A_linear_constraint_is_expanded_exactly_beside_a_rugged_objective()
    {
        var constraint = Fit(Results(seed: 1, count: 40, x => Math.Sin(9 * x[0]) + Math.Abs(x[1]), limit: 1)).ExpandConstraints(atCentre: default).Single();

        Assert.Equal(-1, constraint.Value, 1e-6);
        AssertClose([2, 0, 0], constraint.Gradient, 1e-6);
        AssertClose(new double[9], constraint.Hessian, 1e-6);
    }

    [Fact]
    public void The_expansion_has_the_slope_and_curvature_of_the_surrogate()
    {
        var surrogate = Fit(Results(seed: 1, count: 40, x => Valley(x) + (20 * Math.Sin(x[0] - x[2]))));
        double[] step = [2e-3, -1e-3, 3e-3];
        var (here, ahead, behind) = (At(0), At(1), At(-1));

        var model = surrogate.ExpandObjective();

        Assert.Equal(1, (model.RiseTo(step) - model.RiseTo(Rows.Scaled(-1, step))) / (ahead - behind), 1e-3);
        Assert.Equal(1, (model.RiseTo(step) + model.RiseTo(Rows.Scaled(-1, step))) / (ahead + behind - (2 * here)), 1e-2);

        double At(double share) => surrogate.Predict(Frame.Displaced(Frame.Centre, Frame.Unwhiten(Rows.Scaled(share, step)))).Value;
    }

    private static double Valley(double[] x) => (30 * Math.Pow(x[0] + x[1], 2)) + Math.Pow(x[1] - x[2], 2) + Math.Pow(x[2] - 1, 2);

    private static Surrogate Fit(List<Observation> results)
    {
        var fitter = new SurrogateFitter(SurrogateStyle.Broad, constraintCount: 1, scalesValues: true);
        return Enumerable.Range(0, 20).Select(_ => fitter.Fit(Frame, results)!).ToArray()[^1];
    }

    /// <summary>Draws from the frame, under the constraint x₀ ≤ limit.</summary>
    private static List<Observation> Results(int seed, int count, Func<double[], double> objective, double limit = 100)
    {
        var random = new RandomStream(seed, 0, 0, Purpose.Placement);
        var positions = Enumerable.Range(0, count).Select(_ => Frame.Draw(Frame.Centre, 1, ref random)).OrderBy(Frame.SquaredDistance);
        return [.. positions.Select(x => new Observation(x, Outcome.Of(new Fitness(objective(x), Math.Max(0, x[0] - limit)), [x[0] - limit])))];
    }
}
