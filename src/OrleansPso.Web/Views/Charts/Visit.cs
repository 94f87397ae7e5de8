using OrleansPso.Core.Results;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Web.Views.Charts;

/// <summary>What the charts keep of one evaluation.</summary>
internal sealed record Visit(long Evaluation, long Iteration, int Particle, double[] Point, double Value, Fitness Fitness)
{
    /// <summary>How many scalars of a point the charts can show.</summary>
    public const int MostColumns = 2000;

    public bool Failed => double.IsNaN(Value);

    public bool IsFeasible => !Failed && Fitness.Violation == 0;

    /// <summary>One letter for the scripts: <c>o</c>k, <c>i</c>nfeasible or <c>f</c>ailed.</summary>
    public char State => Failed ? 'f' : IsFeasible ? 'o' : 'i';

    public static Visit Of(JournalEntry entry, long number, Goal goal)
    {
        var point = entry.Point.Length > MostColumns ? entry.Point[..MostColumns] : entry.Point;
        return new(number, entry.Iteration, entry.Particle, point, entry.Evaluation.Value, entry.Evaluation.FitnessFor(goal));
    }

    public bool Improves(Visit? best) => !Failed && (best is null || Fitness.IsBetterThan(best.Fitness));
}
