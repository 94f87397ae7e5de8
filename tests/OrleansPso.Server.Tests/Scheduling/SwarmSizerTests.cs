using Microsoft.Extensions.Time.Testing;
using OrleansPso.Problems.Parsing;
using OrleansPso.Server.Scheduling;

namespace OrleansPso.Server.Tests;

public sealed class SwarmSizerTests
{
    private readonly FakeTimeProvider _time = new();

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 20)]
    [InlineData(7, 21)]
    [InlineData(8, 24)]
    [InlineData(64, 64)]
    public void A_swarm_sized_by_the_slots_is_a_multiple_of_them_and_stays_so(int slots, int particles)
    {
        var sizer = SizerFor("method = 'classic'\nparticles = 'slots'");

        Assert.Equal(particles, sizer.SizeFor(0, slots, share: 1));
        Assert.Equal(24, sizer.SizeFor(24, slots, slots));
    }

    [Fact]
    public void An_elastic_swarm_grows_at_once_and_shrinks_only_to_the_most_that_it_has_needed_for_a_while()
    {
        var (sizer, size) = (SizerFor("mode = 'async'"), 100);

        int[] sizes = [.. new[] { 4, 32, 8, 32, 8, 16, 8, 8, 8, 0 }.Select(share =>
        {
            _time.Advance(TimeSpan.FromSeconds(1));
            return size = sizer.SizeFor(size, share, share);
        })];

        Assert.Equal([6, 36, 36, 36, 36, 36, 36, 18, 18, 18], sizes);
    }

    private SwarmSizer SizerFor(string swarm) =>
        new(ProblemLoader.Parse(new("p.toml", $"[variables]\nx = {{ min = 0, max = 1 }}\n[objective]\nexpression = 'x'\n[swarm]\n{swarm}", [], [])), _time);
}
