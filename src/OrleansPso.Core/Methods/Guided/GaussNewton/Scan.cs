using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.GaussNewton;

/// <summary>
/// Looks for a better basin from the bottom of one, by moving one variable at a time across its range. A fit is linear in many
/// of its parameters, and along those there is no other basin, so the points go to the others: a period, or the place of a peak.
/// </summary>
/// <param name="From">The bottom.</param>
/// <param name="HasLeftDigits">What the search reports if nothing is found.</param>
/// <param name="Proposed">How many points it has sent out.</param>
/// <param name="Heard">How many results have come back.</param>
internal sealed record Scan(Observation From, bool HasLeftDigits, int Proposed = 0, int Heard = 0) : IWritable
{
    private const int PointsPerDimension = 4;

    // In first radii.
    private const double Reach = 10;

    // Variables with at least this weight get equal shares. One may be nearly linear here, and not elsewhere in its range.
    private const double ClearlyNonlinear = 0.25;

    // As a share of the value.
    private const double LeastGain = 1e-3;

    // Steps by the inverse of the plastic number, and by its square, fill a square evenly.
    private const double Stride = 0.7548776662466927;

    public static Scan Read(BinaryReader reader) => new(Observation.Read(reader), reader.ReadBoolean(), reader.ReadInt32(), reader.ReadInt32());

    /// <summary>Whether a result is better by enough to be worth a descent of its own.</summary>
    public bool HasFound(Observation result) =>
        result.Outcome.Residuals.Count > 0 && result.Beats(From) && (!From.Fitness.IsFeasible || result.Fitness.Value < (1 - LeastGain) * From.Fitness.Value);

    public bool IsDone(int rank) => Heard >= PointsPerDimension * rank;

    /// <param name="start">The search's first region.</param>
    /// <param name="prior">What it has learned of each variable.</param>
    /// <param name="random">The same for the whole scan.</param>
    public double[] Next(SearchDistribution start, TaylorPrior prior, RandomStream random)
    {
        var (which, where) = ((random.NextDouble() + (Proposed * Stride)) % 1, (random.NextDouble() + (Proposed * Stride * Stride)) % 1);
        var shares = Array.ConvertAll(prior.Weights, weight => Math.Pow(Math.Min(weight, ClearlyNonlinear), 2));
        var (k, left) = (0, which * shares.Sum());
        while (k < start.Rank - 1 && (left -= shares[k]) > 0)
        {
            k++;
        }

        var (position, d) = (From.Position.AsSpan().ToArray(), start.Layout.Ordered[k]);
        var (lower, upper) = (Math.Max(start.Layout.Lower[d], position[d] - (Reach * start.Spreads[k])), Math.Min(start.Layout.Upper[d], position[d] + (Reach * start.Spreads[k])));
        position[d] = double.Lerp(lower, upper, where);
        return position;
    }

    public void Write(BinaryWriter writer)
    {
        From.Write(writer);
        writer.Write(HasLeftDigits);
        writer.Write(Proposed);
        writer.Write(Heard);
    }
}
