using OrleansPso.Core.Coordination;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Problems.Model;

namespace OrleansPso.Server.Runs;

/// <summary>
/// The part of the cache that is only in the journal. Asking for the few points at hand, not loading them all,
/// keeps a resume as quick, and memory as small, after a billion evaluations as after a thousand.
/// </summary>
internal sealed class StoredCache(RunJournal journal, Problem problem, Coordinator coordinator)
{
    private const long MostInMemory = 1_500_000;

    /// <summary>The position in the journal up to which the coordinator's own cache knows nothing.</summary>
    public long UpTo { get; set; }

    /// <summary>Between two steps: leaves all results so far to the journal, if they have become many.</summary>
    public async ValueTask TrimAsync(long position)
    {
        if (problem.Objective.Cache && position - UpTo > MostInMemory)
        {
            await journal.FlushAsync();
            coordinator.ForgetCache();
            UpTo = position;
        }
    }

    /// <summary>Tells the coordinator what the journal knows of these particles' points.</summary>
    public async ValueTask RecallAsync(ParticleState[] moved)
    {
        if (problem.Objective.Cache && UpTo > 0)
        {
            foreach (var entry in await journal.FindAsync(Array.ConvertAll(moved, state => state.Point), UpTo))
            {
                coordinator.Remember(Fingerprint.Of(entry.Point), entry.Evaluation.FitnessFor(problem.Goal));
            }
        }
    }
}
