namespace OrleansPso.Web.Views.Charts;

/// <summary>Every improvement of the best. None is ever thinned away; very many are sent with fewer digits.</summary>
internal sealed class Convergence(Goal goal)
{
    private const int ByteBudget = 450_000;

    // This leaves 12 bits of mantissa, still finer than a pixel.
    private const int MostDroppedBits = 40;

    private readonly List<(long Evaluation, double Value)> _improvements = [];
    private int _infeasible;

    public Visit? Best { get; private set; }

    public long Evaluations { get; private set; }

    public void Add(Visit visit)
    {
        Evaluations = visit.Evaluation;
        if (visit.Improves(Best))
        {
            Best = visit;
            _improvements.Add((visit.Evaluation, visit.Value));
            _infeasible += visit.IsFeasible ? 0 : 1;
        }
    }

    public View Show()
    {
        for (var droppedBits = 0; ; droppedBits += 8)
        {
            var steps = Encode(droppedBits);
            if (steps.Length <= ByteBudget || droppedBits == MostDroppedBits)
            {
                return new(goal, Evaluations, Best?.Value, _infeasible, droppedBits, steps);
            }
        }
    }

    // Each improvement is two variable-length integers: the change of the evaluation's number, and that of the value's bits, zigzagged.
    private byte[] Encode(int droppedBits)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        var (lastEvaluation, lastBits) = (0L, 0L);
        foreach (var (evaluation, value) in _improvements)
        {
            var bits = BitConverter.DoubleToInt64Bits(value) >> droppedBits;
            var change = bits - lastBits;
            writer.Write7BitEncodedInt64(evaluation - lastEvaluation);
            writer.Write7BitEncodedInt64((change << 1) ^ (change >> 63));
            (lastEvaluation, lastBits) = (evaluation, bits);
        }

        return bytes.ToArray();
    }

    /// <summary>The first <paramref name="Infeasible"/> improvements lowered the violation, and the others the value.</summary>
    public sealed record View(Goal Goal, long Evaluations, double? Best, int Infeasible, int DroppedBits, byte[] Steps);
}
