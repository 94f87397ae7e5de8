using OrleansPso.Problems.Parsing;
using OrleansPso.Problems.Toml;
using static OrleansPso.Problems.Tests.SampleProblems;

namespace OrleansPso.Problems.Tests;

public class ProblemTests
{
    [Fact]
    public void A_pinned_source_leaves_nothing_to_decide()
    {
        var problem = Read(Plane);
        var pinned = problem.Pin(slots: 3);
        var again = ProblemLoader.Parse(pinned);

        Assert.Contains(problem.Notices, notice => notice.Contains($"seed = {problem.Setup.Seed}", StringComparison.Ordinal));
        Assert.Equal((problem.Setup.Seed, problem.Setup.Method, problem.Setup.Particles, problem.Stop), (again.Setup.Seed, again.Setup.Method, again.Setup.Particles, again.Stop));
        Assert.Equal(["seed", "stop.evaluations", "swarm.particles", "swarm.method"], pinned.Overrides.Select(assignment => assignment.Split('=')[0]));
        Assert.Empty(again.Notices);
    }

    [Fact]
    public void Pinning_does_not_change_the_run()
    {
        var problem = Read(Plane, "stop.evaluations=200");

        Assert.Equal(problem.Setup.VisitedPoints(), ProblemLoader.Parse(problem.Pin(slots: 3)).Setup.VisitedPoints());
    }

    [Theory]
    [InlineData("", 1, 20)]
    [InlineData("", 8, 24)]
    [InlineData("", 64, 64)]
    [InlineData("max_parallel = 7", 64, 21)]
    public void A_swarm_that_follows_the_slots_is_a_multiple_of_those_it_may_use(string limit, int slots, int particles)
    {
        var pinned = ProblemLoader.Parse(Read($"{Simulated}{limit}\n[swarm]\nmethod = 'classic'\nparticles = 'slots'").Pin(slots));

        Assert.Equal((particles, false), (pinned.Setup.Particles, pinned.ParticlesFollowSlots));
    }

    [Fact]
    public void Pinning_replaces_a_start_file_by_its_points()
    {
        var problem = ReadWith(
            WithVariables("x = { min = 0, max = 1 }\nm = { choices = ['a \"b\"', 2.0, true] }\nw = { type = 'integer', min = 0, max = 9, size = 2 }") + "[[start]]\nfile = 's.csv'",
            ("s.csv", "x,m,w[0],w[1]\n1e-7,\"a \"\"b\"\"\",3,\n0.1,2,,4\n,true,,"));
        var pinned = problem.Pin(slots: 1);

        Assert.Empty(pinned.Files);
        Assert.Equal(3, problem.Setup.Starts.Count);
        Assert.Equal(problem.Setup.Starts, ProblemLoader.Parse(pinned).Setup.Starts);
    }
}
