using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.GaussNewton;

/// <summary>
/// Looks for a better basin from the bottom of one, by moving one variable at a time across its range. A fit is linear in many
/// of its parameters, and along those there is no other basin, so the points go to the others: a period, or the place of a peak.
/// </summary>
/// <param name="From">The bottom.</param>
/// <param name="VerdictOfDescent">What the search reports if nothing is found.</param>
/// <param name="Proposed">How many points it has sent out.</param>
/// <param name="Heard">How many results have come back.</param>
internal sealed record Scan(Observation From, Verdict VerdictOfDescent, int Proposed = 0, int Heard = 0) : IWritable
{
    // Steps by the inverse of the plastic number, and by its square, fill a square evenly.
    private const double Stride = 0.7548776662466927;

    public static Scan Read(BinaryReader reader) => new(Observation.Read(reader), (Verdict)reader.ReadByte(), reader.ReadInt32(), reader.ReadInt32());

    /// <summary>Whether a result is better by enough to be worth a descent of its own.</summary>
    public bool HasFound(Observation result, GaussNewtonTuning tuning) =>
        result.Outcome.Residuals.Count > 0 && result.Beats(From) && (!From.Fitness.IsFeasible || result.Fitness.Value < (1 - tuning.LeastScanGain) * From.Fitness.Value);

    /// <param name="tuning">The search's constants.</param>
    /// <param name="start">The search's first region.</param>
    /// <param name="prior">What it has learned of each variable.</param>
    /// <param name="random">The same for the whole scan.</param>
    public double[] Next(GaussNewtonTuning tuning, SearchDistribution start, TaylorPrior prior, RandomStream random)
    {
        var which = (random.NextDouble() + (Proposed * Stride)) % 1;
        var where = (random.NextDouble() + (Proposed * Stride * Stride)) % 1;
        var shares = Array.ConvertAll(prior.Weights, weight => Math.Pow(Math.Min(weight, tuning.ClearlyNonlinear), 2));
        var k = 0;
        var left = which * shares.Sum();
        while (k < start.Rank - 1 && (left -= shares[k]) > 0)
        {
            k++;
        }

        var position = From.Position.AsSpan().ToArray();
        var d = start.Layout.Ordered[k];
        var lower = Math.Max(start.Layout.Lower[d], position[d] - (tuning.ScanReach * start.Spreads[k]));
        var upper = Math.Min(start.Layout.Upper[d], position[d] + (tuning.ScanReach * start.Spreads[k]));
        position[d] = double.Lerp(lower, upper, where);
        return position;
    }

    public void Write(BinaryWriter writer)
    {
        From.Write(writer);
        writer.Write((byte)VerdictOfDescent);
        writer.Write(Proposed);
        writer.Write(Heard);
    }
}
