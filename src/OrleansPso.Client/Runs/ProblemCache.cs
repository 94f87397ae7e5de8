using System.Collections.Concurrent;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Parsing;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Client.Runs;

/// <summary>Reads and compiles a stored problem once for all who use it at the same time.</summary>
internal sealed class ProblemCache(IRunStore store)
{
    private const int MostRuns = 10_000;

    private readonly ConcurrentDictionary<string, Lazy<Task<Problem>>> _loading = new();

    // A problem carries its files, so it is kept only while a grain or a slot holds it. Its outline is small.
    private readonly ConcurrentDictionary<string, (WeakReference<Problem> Problem, ProblemOutline Outline)> _loaded = new();

    public Task<Problem> GetAsync(string runId) =>
        _loaded.TryGetValue(runId, out var known) && known.Problem.TryGetTarget(out var problem)
            ? Task.FromResult(problem)
            : _loading.GetOrAdd(runId, id => new(() => Task.Run(() => LoadAsync(id)))).Value;

    public async ValueTask<ProblemOutline> GetOutlineAsync(string runId) =>
        _loaded.TryGetValue(runId, out var known) ? known.Outline : ProblemOutline.Of(await GetAsync(runId));

    private async Task<Problem> LoadAsync(string runId)
    {
        try
        {
            var problem = ProblemLoader.Open(await store.ReadProblemAsync(runId));
            if (_loaded.Count >= MostRuns)
            {
                _loaded.Clear();
            }

            _loaded[runId] = (new(problem), ProblemOutline.Of(problem));
            return problem;
        }
        finally
        {
            _loading.TryRemove(runId, out _);
        }
    }
}
