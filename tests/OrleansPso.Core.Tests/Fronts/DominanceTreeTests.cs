using OrleansPso.Core.Results.Pareto;

namespace OrleansPso.Core.Tests;

public sealed class DominanceTreeTests
{
    [Theory]
    [InlineData(2, 0)]
    [InlineData(2, 3)]
    [InlineData(3, 1)]
    [InlineData(6, 2)]
    public void It_keeps_what_comparing_all_pairs_keeps(int goals, int slack)
    {
        // Whole numbers that sum to about the same, so that ties and large fronts are common.
        var random = new Random(goals + slack);
        var points = Enumerable.Range(0, 1500).Select(_ => Enumerable.Range(1, goals - 1).Select(_ => (double)random.Next(300)).ToArray())
            .Select(others => (double[])[.. others, random.Next((10 * slack) + 1) - others.Sum()]).ToList();
        var tree = new DominanceTree<int>(i => points[i]);

        Enumerable.Range(0, points.Count).ToList().ForEach(i => tree.Add(i));

        var expected = Enumerable.Range(0, points.Count).Where(i => !points.Exists(other => other.Zip(points[i]).All(pair => pair.First <= pair.Second) && !other.SequenceEqual(points[i]))).ToList();
        Assert.Equal(expected, tree.Items.Order());
        Assert.Equal(points[0].Select((_, g) => expected.Max(i => points[i][g])), tree.Nadir);
        Assert.Equal(expected.MinBy(i => points[i].Max()), tree.Least(point => point.Max(), Comparer<int>.Default));
    }

    [Fact]
    public void A_front_that_grows_from_one_end_costs_few_comparisons()
    {
        var looks = 0L;
        var tree = new DominanceTree<double[]>(point =>
        {
            looks++;
            return point;
        });

        Enumerable.Range(0, 20_000).ToList().ForEach(i => tree.Add([i, -i]));

        Assert.Equal(20_000, tree.Count);
        Assert.InRange(looks / tree.Count, 1, 2000);
    }

    [Theory]
    [InlineData(2, 0.001)]
    [InlineData(3, 0.005)]
    [InlineData(6, 0.02)]
    public void The_hypervolume_of_two_boxes_is_that_of_their_union(int goals, double tolerance)
    {
        var tree = new DominanceTree<double[]>(point => point);
        tree.Add([0, .. Enumerable.Repeat(0.22, goals - 1)]);
        tree.Add([0.55, .. Enumerable.Repeat(0.0, goals - 1)]);

        var volume = new GoalBox(new double[goals], [.. Enumerable.Repeat(1.0, goals)]).Hypervolume(tree, point => point);

        Assert.Equal(0.5 + (0.5 * Math.Pow(0.8, goals - 1)), volume, tolerance);
    }
}
