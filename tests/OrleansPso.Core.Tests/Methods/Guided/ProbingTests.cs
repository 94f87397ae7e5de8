using OrleansPso.Core.Methods.Guided.Allocation;

namespace OrleansPso.Core.Tests;

public sealed class ProbingTests
{
    [Fact]
    public void Turns_lengthen_while_they_find_something_and_then_fade_out()
    {
        var probing = new Probing(dimensions: 2);

        int[] lengths = [Turn(isDue: true, finds: true), Turn(true, true), Turn(true, false), Turn(false, false), Turn(false, false)];

        Assert.Equal([50, 100, 200, 100, 0], lengths);

        int Turn(bool isDue, bool finds)
        {
            var probes = 0;
            for (probing.Offer(isDue); probing.IsOn; probing.TryEnd())
            {
                probing.Note(beatsRecord: ++probes == 1 && finds);
            }

            return probes;
        }
    }
}
