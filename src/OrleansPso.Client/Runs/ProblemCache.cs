using System.Collections.Concurrent;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Parsing;
using OrleansPso.Problems.Variables;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Client.Runs;

/// <summary>Reads and compiles a stored problem once for all who use it at the same time.</summary>
internal sealed class ProblemCache(IRunStore store)
{
    private const int MostRuns = 10_000;

    private readonly ConcurrentDictionary<string, Lazy<Task<Problem>>> _loading = new();

    // A problem carries its files, so it is kept only while a grain or a slot holds it. Its variables are small.
    private readonly ConcurrentDictionary<string, (WeakReference<Problem> Problem, VariableTable Variables)> _loaded = new();

    public Task<Problem> GetAsync(string runId) =>
        _loaded.TryGetValue(runId, out var known) && known.Problem.TryGetTarget(out var problem)
            ? Task.FromResult(problem)
            : _loading.GetOrAdd(runId, id => new(() => Task.Run(() => LoadAsync(id)))).Value;

    public async ValueTask<VariableTable> GetVariablesAsync(string runId) =>
        _loaded.TryGetValue(runId, out var known) ? known.Variables : (await GetAsync(runId)).Variables;

    private async Task<Problem> LoadAsync(string runId)
    {
        try
        {
            var problem = ProblemLoader.Parse(await store.ReadProblemAsync(runId));
            if (_loaded.Count >= MostRuns)
            {
                _loaded.Clear();
            }

            _loaded[runId] = (new(problem), problem.Variables);
            return problem;
        }
        finally
        {
            _loading.TryRemove(runId, out _);
        }
    }
}
