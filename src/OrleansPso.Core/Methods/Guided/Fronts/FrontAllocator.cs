using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.Fronts;

/// <summary>Opens a <see cref="FrontSearch"/> for each goal's end of the front and one for its middle, and shares the swarm evenly among them.</summary>
internal sealed class FrontAllocator(SwarmSetup setup) : SearchRing(setup)
{
    public override void StartOver(IReadOnlyList<Observation> known)
    {
        Ring.ToList().ForEach(Close);
        OpenAll(known);
        Rebalance();
    }

    protected override void Rebalance()
    {
        OpenAll([]);
        foreach (var (place, search) in Ring.Index())
        {
            search.Quota = (Size + place) / Ring.Count;
        }
    }

    private void OpenAll(IReadOnlyList<Observation> known)
    {
        while (Ring.Count < Stretches.Count(Setup))
        {
            OpenWith(new(SearchKind.Front, new Origins(Setup, Layout).Middle, [], Ring.Count), known);
        }
    }
}
