using System.Text.Json.Nodes;
using OrleansPso.Client.Journal;
using OrleansPso.Core.Trials;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Parsing.Starts;
using OrleansPso.Problems.Text;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Client.Reuse;

/// <summary>Where a new run's earlier results come from: stored runs, and exported files.</summary>
internal static class ResultSources
{
    public static async Task AddRunAsync(this ResultImport import, IRunStore store, RunRecord run, Problem old, Problem today, CancellationToken cancellation)
    {
        await import.AddAsync($"run '{run.Name}'", ReadAsync(store, run, old, today, cancellation), hasOwnValues: old.Objective.TakesGivenValue);
        var changes = ProblemChanges.Between(old, today);
        var files = changes.Files.Count > 0 ? $"Changed since run '{run.Name}': {Wording.List(changes.Files)}." : $"The objective's settings differ from those of run '{run.Name}'.";
        if (changes.AffectProgram && !today.Objective.IsCheap)
        {
            import.Notices.Add($"{files} Its results are taken as they are. If the change makes them wrong, run without them.");
        }
        else if (changes.Files.Count > 0)
        {
            import.Notices.Add(files);
        }
    }

    public static Task AddFileAsync(this ResultImport import, ProblemFile file, Problem today) =>
        import.AddAsync(file.Path, ExportedResult.ReadAll(file, today.Variables, import.Notices.Add).ToAsyncEnumerable(), hasOwnValues: true);

    /// <summary>Null if there is no such file.</summary>
    public static ProblemFile? FromDisk(string path)
    {
        try
        {
            return !File.Exists(path) ? null
                : new FileInfo(path).Length <= ProblemLimits.ShippedBytes ? new(path, File.ReadAllBytes(path), Executable: false)
                : throw new Place(path).Error($"the file is larger than {Wording.Megabytes(ProblemLimits.ShippedBytes)}, which is the limit for an export");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new Place(path).Error(error.Message);
        }
    }

    /// <summary>With those that it has imported itself.</summary>
    private static IAsyncEnumerable<ExportedResult> ReadAsync(IRunStore store, RunRecord run, Problem old, Problem today, CancellationToken cancellation) =>
        store.ReadAllResultsAsync(run, old, cancellation).Select(entry => entry.Evaluation is { Status: TrialState.Ok } evaluation
            ? ExportedResult.Of(today.Variables, old.Variables.ToJson(old.Variables.Active(entry.Point)), evaluation.Value, JsonNode.Parse(evaluation.Outputs ?? "{}")!.AsObject()) with
            {
                ScoredAlike = old.ScoringKey.Value == today.ScoringKey.Value ? evaluation with { KeptDirectory = null } : null,
            }
            : ExportedResult.Failure);
}
