using OrleansPso.Problems.Parsing;
using static OrleansPso.Problems.Tests.SampleProblems;

namespace OrleansPso.Problems.Tests;

public class ProblemTests
{
    [Fact]
    public void A_pinned_source_leaves_nothing_to_decide()
    {
        var problem = Read(Plane);
        var pinned = problem.Pin();
        var again = ProblemLoader.Parse(pinned);

        Assert.Contains(problem.Notices, notice => notice.Contains($"seed = {problem.Setup.Seed}", StringComparison.Ordinal));
        Assert.Equal((problem.Setup.Seed, problem.Setup.Method, problem.Setup.Particles, problem.Stop), (again.Setup.Seed, again.Setup.Method, again.Setup.Particles, again.Stop));
        Assert.Equal(["dialect", "seed", "stop.evaluations", "swarm.particles", "swarm.method"], pinned.Overrides.Select(assignment => assignment.Split('=')[0]));
        Assert.Empty(again.Notices);
    }

    [Fact]
    public void Pinning_does_not_change_the_run()
    {
        var problem = Read(Plane, "stop.evaluations=200");

        Assert.Equal(problem.Setup.VisitedPoints(), ProblemLoader.Parse(problem.Pin()).Setup.VisitedPoints());
    }

    [Theory]
    [InlineData("particles = 'slots'", true, false)]
    [InlineData("mode = 'async'", true, true)]
    [InlineData("mode = 'async'\nparticles = 9", false, false)]
    [InlineData("", false, false)]
    public void Only_a_size_that_follows_the_slots_stays_open(string swarm, bool followsSlots, bool isElastic)
    {
        var pinned = ProblemLoader.Parse(Read($"{Simulated}\n[swarm]\n{swarm}").Pin());

        Assert.Equal((followsSlots, isElastic), (pinned.FollowsSlots, pinned.Setup.IsElastic));
    }

    [Fact]
    public void Pinning_replaces_a_start_file_by_its_points()
    {
        var problem = ReadWith(
            WithVariables("x = { min = 0, max = 1 }\nm = { choices = ['a \"b\"', 2.0, true] }\nw = { type = 'integer', min = 0, max = 9, size = 2 }") + "[[start]]\nfile = 's.csv'",
            ("s.csv", "x,m,w[0],w[1]\n1e-7,\"a \"\"b\"\"\",3,\n0.1,2,,4\n,true,,"));
        var pinned = problem.Pin();

        Assert.Empty(pinned.Files);
        Assert.Equal(3, problem.Setup.Starts.Count);
        Assert.Equal(problem.Setup.Starts, ProblemLoader.Parse(pinned).Setup.Starts);
    }
}
