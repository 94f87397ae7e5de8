using OrleansPso.Core.Space;
using OrleansPso.Storage.Runs;
using OrleansPso.Web.Views.Charts;
using static OrleansPso.Web.Tests.Journals;

namespace OrleansPso.Web.Tests;

public sealed class SwarmFilmTests
{
    private const double None = double.NaN;

    [Fact]
    public void A_frame_holds_gBest_and_each_position_with_its_previous_one_and_its_pBest()
    {
        // Particle 1 fails, is answered from the cache in iteration 2, and then finds a better but infeasible point.
        var view = Film(
            Goal.Maximize,
            Entry(1, 1, 1, [9], double.NaN),
            Entry(2, 1, 0, [1], 10),
            Entry(3, 2, 0, [2], 5),
            Entry(4, 3, 0, [3], 20),
            Entry(5, 3, 1, [8], 99, violation: 1));

        Assert.Equal([(1, 2, "of"), (2, 3, "of"), (3, 5, "oi")], view.Frames.Select(frame => (frame.Iteration, frame.Evaluations, frame.States)));
        double[][] expected = [[1, 1, None, 1, 9, None, None], [1, 2, 1, 1, 9, None, None], [3, 3, 2, 3, 8, None, 8]];
        Assert.Equal(expected, Unpack(view.Columns[0]).Chunk(7));
    }

    [Fact]
    public void A_slow_particle_of_an_asynchronous_run_joins_the_frame_it_arrives_in()
    {
        var view = Film(Goal.Minimize, Entry(1, 1, 0, [1], 1), Entry(2, 2, 0, [2], 2), Entry(3, 1, 1, [7], 7), Entry(4, 3, 0, [3], 3));

        Assert.Equal([[0], [0, 1], [0, 1]], view.Frames.Select(frame => frame.Particles));
    }

    [Fact]
    public void Diversity_scales_ranges_to_one_and_gives_choices_no_order()
    {
        var space = new SearchSpace([Variable.Log("r", 1, 100), Variable.Choice("metal", 5), Variable.Fixed("c", 2)]);

        Assert.Equal(0.5, Diversity.Of(space, [[1, 0, 2], [100, 1, 2]]), 12);
        Assert.Equal(0.5, Diversity.Of(space, [[1, 0, 2], [100, 4, 2]]), 12);
        Assert.Equal(0, Diversity.Of(space, [[10, 3, 2], [10, 3, 2]]));
    }

    private static SwarmFilm.View Film(Goal goal, params JournalEntry[] entries)
    {
        var (film, convergence) = (new SwarmFilm(new([Variable.Real("x", 0, 10)]), 1000), new Convergence(goal));
        foreach (var visit in entries.Select(entry => Visit.Of(entry, entry.Number, goal)))
        {
            convergence.Add(visit);
            film.Add(visit, convergence.Best);
        }

        return film.Show([]);
    }
}
