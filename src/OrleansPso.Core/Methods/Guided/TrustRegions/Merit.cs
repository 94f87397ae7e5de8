using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>The value plus a price for each excess, by which a trust region may pass through points that are slightly infeasible.</summary>
internal sealed record Merit(double[] Prices) : IWritable
{
    private const double AboveMultiplier = 1.5;
    private const double Fading = 0.5;

    public static Merit Read(BinaryReader reader) => new(reader.ReadDoubles());

    /// <summary>
    /// A price above the multiplier makes the constrained optimum the least merit. A constraint that is not active costs as much
    /// as crossing it could gain. Prices fall slowly, or the centre would go round in circles.
    /// </summary>
    /// <param name="last">The merit so far.</param>
    /// <param name="models">Those of the latest fit.</param>
    /// <param name="unit">The value that a unit of the objective's model stands for.</param>
    /// <param name="count">How many constraints there are over outputs.</param>
    public static Merit After(Merit? last, QuadraticModels models, double unit, int count) =>
        new([.. Enumerable.Range(0, count).Select(c =>
        {
            var even = models.Objective.Steepness / models.Constraints[c].Steepness;
            return Math.Max(unit * Math.Max(AboveMultiplier * models.Multipliers[c], double.IsFinite(even) ? even : 0), Fading * (last?.Prices[c] ?? 0));
        })]);

    public double Of(Observation result) => result.Fitness.Value + PriceOf(result.Outcome.Constraints);

    public double PriceOf(IEnumerable<double> excesses) => Prices.Zip(excesses, (price, excess) => excess > 0 ? price * excess : 0).Sum();

    public void Write(BinaryWriter writer) => writer.WriteDoubles(Prices);
}
