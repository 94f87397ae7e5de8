using OrleansPso.Web.Views.Charts;

namespace OrleansPso.Web.Tests;

public sealed class ThinnedTests
{
    [Fact]
    public void A_scattered_sample_covers_the_run_and_its_particles()
    {
        var kept = Thin(Thinning.Scattered);

        Assert.InRange(kept.Count, 100, 200);
        Assert.Equal(10, kept.Select(position => position / 10_000).Distinct().Count());
        Assert.Equal(16, kept.Select(position => position % 16).Distinct().Count());
    }

    [Fact]
    public void Frames_stay_complete_at_the_start_and_close_in_proportion_later()
    {
        var kept = Thin(Thinning.DenseAtStart);

        Assert.InRange(kept.Count, 100, 200);
        Assert.Equal(Enumerable.Range(1, 16), kept.Take(16));
        Assert.All(kept.Zip(kept.Skip(1)).Skip(16), pair => Assert.True(pair.Second <= pair.First * 1.125));
    }

    private static List<int> Thin(Func<long, int> rank)
    {
        var series = new Thinned<int>(200, rank);
        foreach (var position in Enumerable.Range(1, 99_999))
        {
            series.Offer(() => position);
        }

        return [.. series.Items];
    }
}
