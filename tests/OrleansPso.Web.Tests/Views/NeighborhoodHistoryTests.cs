using OrleansPso.Web.Views.Charts;

namespace OrleansPso.Web.Tests;

public sealed class NeighborhoodHistoryTests
{
    private readonly NeighborhoodHistory _history = new();
    private Visit? _best;
    private int _evaluations;

    [Fact]
    public void A_particle_counts_where_its_latest_result_came_from_until_it_is_shed()
    {
        Add(0, particle: 0, 5);
        Add(0, particle: 1, 3);
        Add(0, particle: 2, 4);
        Add(1, particle: 1, 9);
        _history.Resize(2);
        Add(0, particle: 2, 1);

        var first = _history.Show().Shown[0];
        Assert.Equal([new(1, 1, 5), new(2, 2, 3), new(3, 3, 3), new(5, 1, 1)], first.Moments);
        Assert.Equal((4, 3), (first.Evaluations, first.MostParticles));
    }

    [Fact]
    public void Of_very_many_it_keeps_the_latest_and_the_one_with_the_best()
    {
        for (var search = 0; search < 100; search++)
        {
            Add(search, particle: 0, search == 7 ? 0 : 1);
        }

        Assert.Equal(100, _history.Show().Total);
        Assert.Equal([7, .. Enumerable.Range(69, 31)], _history.Show().Shown.Select(track => track.Number));
    }

    private void Add(int neighborhood, int particle, double value)
    {
        var visit = Visit.Of(Journals.Entry(++_evaluations, 1, particle, [0], value), _evaluations, Goal.Minimize);
        _best = visit.Improves(_best) ? visit : _best;
        _history.Add(visit, new(neighborhood, "cma-es"), _best);
    }
}
