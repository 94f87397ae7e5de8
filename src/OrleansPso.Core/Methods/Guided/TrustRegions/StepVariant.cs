namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>One of a batch's steps. The full one comes first, then the careful one if there is any, then longer and shorter ones by turns.</summary>
/// <param name="Place">Among those, from 0.</param>
/// <param name="CarefulSteps">0 or 1.</param>
internal readonly record struct StepVariant(int Place, int CarefulSteps)
{
    // A step of more than this share of the radius was cut short by it.
    private const double Edge = 0.9;

    public bool IsFull => Place == 0;

    /// <summary>Whether it keeps a margin inside the constraints over outputs, so that some results are feasible.</summary>
    public bool IsCareful => Place > 0 && Place <= CarefulSteps;

    /// <summary>How far it differs from the full one: 1 for the first longer and the first shorter step, 2 for the next two.</summary>
    public int Power => (Place - CarefulSteps + 1) / 2;

    public static bool ReachesEdge(double shareOfRadius) => shareOfRadius > Edge;

    public bool IsShorter(bool longerFirst) => (Place - CarefulSteps) % 2 == (longerFirst ? 0 : 1);
}
