using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

/// <summary>Runs alone: a collection that another test sets off adds the unused rest of this thread's buffer to its count.</summary>
[CollectionDefinition(DisableParallelization = true), Collection(typeof(GarbageTests))]
public sealed class GarbageTests
{
    [Fact]
    public void A_step_allocates_nothing()
    {
        foreach (var method in AllMethods.Where(method => method != Method.Guided))
        {
            var (calls, before, after) = (0, 0L, -1L);
            var options = new OptimizerOptions { Seed = 1, Cache = false, Swarm = new() { Method = method, Particles = 40 }, Stop = new() { Evaluations = 2000 } };

            new Optimizer(Box(30), options).Run(point =>
            {
                after = GC.GetAllocatedBytesForCurrentThread();
                before = ++calls == 400 ? after : before;
                return Bowl(point);
            });

            Assert.Equal((method, 0), (method, after - before));
        }
    }
}
