using OrleansPso.Core.Coordination;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Problems.Model;

namespace OrleansPso.Server.Runs;

/// <summary>
/// The part of the cache that is only in the journal. Asking for the few points at hand, not loading them all,
/// keeps a resume as quick, and memory as small, after a billion evaluations as after a thousand.
/// </summary>
internal sealed class StoredCache(RunJournal journal, Problem problem, Coordinator coordinator, long storedUpTo)
{
    private const long MostInMemory = 1_500_000;

    private long _storedUpTo = storedUpTo;

    /// <summary>Tells the coordinator what the journal knows of these particles' points.</summary>
    public async ValueTask RecallAsync(ParticleState[] moved)
    {
        if (!problem.Objective.Cache)
        {
            return;
        }

        if (coordinator.Evaluations - _storedUpTo > MostInMemory)
        {
            await journal.FlushAsync();
            coordinator.ForgetCache();
            _storedUpTo = coordinator.Evaluations;
        }

        if (_storedUpTo > 0)
        {
            foreach (var entry in await journal.FindAsync(Array.ConvertAll(moved, state => state.Point), _storedUpTo))
            {
                coordinator.Remember(Fingerprint.Of(entry.Point), entry.Evaluation.FitnessFor(problem.Goal));
            }
        }
    }
}
