using OrleansPso.Core.Results;
using OrleansPso.Core.Trials;
using OrleansPso.Problems.Model;

namespace OrleansPso.Execution.Directories;

/// <summary>
/// Where one run's evaluations work on one silo. When they are over, only <c>best-ITERATION-PARTICLE</c> and the
/// first few <c>failed-ITERATION-PARTICLE</c> remain. Thread-safe.
/// </summary>
internal sealed class WorkDirectory(string root, Goal goal) : IDisposable
{
    public const int MaxFailedKept = 10;

    private const string FailedPrefix = "failed";
    private const string ScratchPrefix = "running";

    private readonly Lock _gate = new();
    private string? _scratch;
    private long _created;
    private BestDirectory? _best;
    private int _failedKept;

    public string Root { get; } = Path.GetFullPath(root);

    public string CreateScratch() => Folders.CreatePrivate(Path.Combine(EnsureOpen(), $"{Interlocked.Increment(ref _created)}"));

    /// <summary>Must come before anything is kept. Gives the folder of the scratch directories.</summary>
    public string EnsureOpen()
    {
        lock (_gate)
        {
            return _scratch ??= Open();
        }
    }

    /// <summary>Takes over a finished evaluation's directory, and says where it is now if it is kept.</summary>
    public string? KeepOrRemove(string directory, TrialId id, Evaluation evaluation)
    {
        string? kept = null;
        var unwanted = directory;
        lock (_gate)
        {
            // A result is worth more than its files, so trouble with them is not an error.
            Folders.Try(() =>
            {
                if (evaluation.Status == TrialState.Ok)
                {
                    var candidate = new BestDirectory(Fitness.Of(goal, evaluation.Value, evaluation.Violation), id);
                    if (_best is null || candidate.IsAtLeastAsGoodAs(_best))
                    {
                        kept = Move(directory, PathOf(BestDirectory.Prefix, id));
                        unwanted = _best is null || _best.Id.HasSameMove(id) ? null : PathOf(BestDirectory.Prefix, _best.Id);
                        _best = candidate;
                        _best.Save(Root);
                    }
                }
                else if (_failedKept < MaxFailedKept)
                {
                    kept = Move(directory, PathOf(FailedPrefix, id));
                    _failedKept++;
                }
            });
        }

        Folders.Remove(unwanted);
        return kept;
    }

    public void Dispose()
    {
        if (_scratch is not null)
        {
            Folders.Remove(_scratch);

            // This succeeds only if nothing is kept.
            Folders.Try(() => Directory.Delete(Root));
        }
    }

    /// <summary>The target exists when a resumed run repeats an evaluation whose result was never committed.</summary>
    private static string Move(string directory, string target)
    {
        Folders.Remove(target);
        Directory.Move(directory, target);
        return target;
    }

    private string PathOf(string prefix, TrialId id) => Path.Combine(Root, FormattableString.Invariant($"{prefix}-{id.Iteration}-{id.Particle}"));

    /// <summary>Takes stock of what earlier processes kept, and removes what a killed one left behind.</summary>
    private string Open()
    {
        Folders.CreatePrivate(Root);
        _best = BestDirectory.Load(Root);
        _failedKept = Find(FailedPrefix).Length;
        var best = _best is null ? null : PathOf(BestDirectory.Prefix, _best.Id);
        foreach (var leftover in Find(ScratchPrefix).Concat(Find(BestDirectory.Prefix)).Where(path => path != best))
        {
            Folders.Remove(leftover);
        }

        // A name of its own, since an orphan of a killed process may still write under the old one.
        return Folders.CreatePrivate(Path.Combine(Root, $"{ScratchPrefix}-{Guid.NewGuid().ToString()[..8]}"));

        string[] Find(string prefix) => Directory.GetDirectories(Root, $"{prefix}-*");
    }
}
