using OrleansPso.Web.Views.Charts;

namespace OrleansPso.Web.Tests;

public sealed class TimelineTests
{
    [Fact]
    public void Widening_the_bins_loses_no_busy_time()
    {
        var (timeline, random) = (new Timeline(Journals.Start), new Random(1));
        var entries = Enumerable.Range(1, 5000)
            .Select(i => Journals.Entry(i, i, 0, [], 0) with { Silo = $"silo {i % 3}", Started = Journals.Start.AddSeconds(i), Seconds = random.NextDouble() * 90 })
            .ToList();

        entries.ForEach(timeline.Add);

        var view = timeline.Show(slots: 4);
        Assert.Equal(3, view.Silos.Length);
        Assert.All(view.Silos, silo =>
            Assert.Equal(entries.Where(entry => entry.Silo == silo.Name).Sum(entry => entry.Seconds), silo.Busy.Sum(busy => busy * view.BinSeconds), tolerance: 0.1));
        Assert.Equal(5000, view.Latest[^1].Evaluation);
    }
}
