using OrleansPso.Core.Space;

namespace OrleansPso.Core.Tests;

public sealed class SearchSpaceTests
{
    private static readonly SearchSpace Mixed = new(
    [
        Variable.Log("r", 100, 1e6),
        Variable.Stepped("plate", 0, 1, 0.1),
        Variable.Integer("teeth", 12, 60),
        Variable.Permutation("order", 3),
    ]);

    [Fact]
    public void Any_position_decodes_to_a_valid_point()
    {
        var point = new double[Mixed.Dimensions];

        Mixed.Decode([99, 2.7, -1e300, 0.7, 0.7, -4], point);

        Assert.Equal([1e6, 0.3, 12, 1, 2, 0], point);
    }

    [Fact]
    public void Cardinality_counts_the_distinct_points()
    {
        SearchSpace finite = new([Variable.Boolean("b").Array(3), Variable.Permutation("p", 4), Variable.Choice("c", 5), Variable.Real("x", 2, 2)]);

        Assert.Equal(8 * 24 * 5, finite.Cardinality);
        Assert.Equal(double.PositiveInfinity, Mixed.Cardinality);
    }

    [Fact]
    public void A_start_is_placed_exactly_as_given_over_what_was_drawn()
    {
        var start = Mixed.CheckStart([4700, 0.1 + 0.2, double.NaN, 2, 0, 1]);
        double[] position = [5, 5, 30.2, 0, 1, 2];
        var point = new double[Mixed.Dimensions];

        Mixed.PlaceStart(start, position, point);

        Assert.Equal([4700, 0.3, 30, 2, 0, 1], point);
        Assert.Equal([Math.Log(4700), 3, 30.2, 2, 0, 1], position);
    }

    [Theory]
    [InlineData(0, 99, "'r' is 99, outside its bounds of 100 to 1000000")]
    [InlineData(1, 0.33, "in steps of 0.1: the nearest is 0.3")]
    [InlineData(2, 12.4, "the nearest is 12")]
    [InlineData(3, 1, "each of 0 to 2 exactly once")]
    [InlineData(3, double.NaN, "each of 0 to 2 exactly once")]
    public void A_start_outside_the_space_is_refused(int dimension, double value, string cause)
    {
        double[] start = [100, 0, 12, 0, 1, 2];
        start[dimension] = value;

        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => Mixed.CheckStart(start)).Message);
    }

    [Fact]
    public void An_empty_ambiguous_or_huge_space_is_refused()
    {
        Refused([], "at least one variable");
        Refused([Variable.Boolean("x"), Variable.Real("x", 0, 1)], "'x' is declared more than once");
        Refused([Variable.Boolean("a").Array(60_000), Variable.Boolean("b").Array(60_000)], "at most 100000 values in all, but hold 120000");

        static void Refused(Variable[] variables, string cause) =>
            Assert.Contains(cause, Assert.Throws<ArgumentException>(() => new SearchSpace(variables)).Message);
    }
}
