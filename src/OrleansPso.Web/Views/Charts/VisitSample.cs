namespace OrleansPso.Web.Views.Charts;

/// <summary>An even sample of the successful evaluations: the dots behind the convergence, and the parallel coordinates.</summary>
internal sealed class VisitSample
{
    private const int MostDots = 800;
    private const int MostLines = 120;
    private const int MostAxes = 64;

    private readonly Thinned<Visit> _dots = new(MostDots, Thinning.Scattered);
    private readonly Thinned<Visit> _lines = new(MostLines, Thinning.Scattered);

    public void Add(Visit visit)
    {
        if (!visit.Failed)
        {
            _dots.Offer(() => visit with { Point = [] });
            _lines.Offer(() => visit);
        }
    }

    public Dots ShowDots() => new(
        [.. _dots.Items.Select(visit => visit.Evaluation)],
        Packed.Doubles(_dots.Items.Select(visit => visit.Value)),
        string.Concat(_dots.Items.Select(visit => visit.State)));

    public Lines ShowLines(Visit? best) => new(
        [.. _lines.Items.OrderBy(visit => visit.Fitness.Violation).ThenBy(visit => visit.Fitness.Value).Select(Row)],
        best is null ? null : Row(best));

    private static byte[] Row(Visit visit) => Packed.Doubles(visit.Point.Take(MostAxes).Append(visit.Value));

    public sealed record Dots(long[] Evaluations, byte[] Values, string States);

    /// <summary>Each row is a point and then its value. The better rows come first.</summary>
    public sealed record Lines(byte[][] Rows, byte[]? Best);
}
