using MathNet.Numerics.Statistics;
using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.Tests;

public sealed class RandomStreamTests
{
    [Fact]
    public void Each_part_of_the_key_gives_an_unrelated_stream()
    {
        var firsts = (
            from seed in Enumerable.Range(0, 20)
            from particle in Enumerable.Range(-1, 20)
            from iteration in Enumerable.Range(0, 20)
            from purpose in Enum.GetValues<Purpose>()
            select new RandomStream(seed, particle, iteration, purpose).NextDouble()).ToArray();

        Assert.Equal(firsts.Length, firsts.Distinct().Count());
        Assert.All(firsts.CountBy(value => (int)(value * 10)), bin => Assert.Equal(0.1, (double)bin.Value / firsts.Length, 0.005));
        Assert.Equal(0, Correlation.Pearson(firsts[1..], firsts[..^1]), 0.015);
    }

    [Fact]
    public void The_two_halves_of_a_pair_are_uniform_and_independent()
    {
        var random = new RandomStream(1, 0, 1, Purpose.Velocity);
        var cells = Enumerable.Range(0, 64_000).Select(_ => random.NextPair()).CountBy(pair => ((int)(pair.First * 4), (int)(pair.Second * 4))).ToArray();

        Assert.Equal(16, cells.Length);
        Assert.All(cells, cell => Assert.InRange(cell.Value, 3750, 4250));
    }

    [Fact]
    public void Normal_draws_are_standard()
    {
        var random = new RandomStream(1, 0, 1, Purpose.Inertia);
        var draws = new DescriptiveStatistics(Enumerable.Range(0, 50_000).Select(_ => random.NextNormal()));

        Assert.Equal(0, draws.Mean, 0.02);
        Assert.Equal(1, draws.StandardDeviation, 0.02);
        Assert.Equal(0, draws.Kurtosis, 0.1);
    }
}
