using OrleansPso.Cli.Terminal;
using OrleansPso.Client;
using OrleansPso.Client.Runs;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Text;
using OrleansPso.Storage;
using OrleansPso.Storage.Postgres;
using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sqlite;

namespace OrleansPso.Cli.Display;

/// <summary>Where a run stands or how it ended: the result on stdout, and what went wrong on stderr.</summary>
internal static class ResultView
{
    public static async Task ShowAsync(PsoClient client, RunSummary run, bool json)
    {
        ShowTrouble(run, client.Store);
        if (json)
        {
            Output.PrintJson(run.WriteJson);
            return;
        }

        var problem = run.Best is { } best && (!best.Feasible || best.Constraints.GetPropertyCount() > 0) ? await client.ReadProblemAsync(run.Record.Id) : null;
        List<string> lines = [Headline(run), Totals(run)];
        if (run.Status == RunStatus.Running)
        {
            lines.Add(new ProgressFigures(run, run.Stop).Pace);
        }

        lines.Add("");
        lines.AddRange(Best(run, problem, client.Store));
        Output.Print(string.Join('\n', lines));
    }

    private static string Headline(RunSummary run) => $"Run '{run.Name}' " + (run.Status, run.StopReason) switch
    {
        (RunStatus.Running, _) => "is running.",
        (RunStatus.Interrupted or RunStatus.Cancelled, _) => $"was {Phrases.Status(run)}.",
        (RunStatus.Failed, _) => "failed.",
        (_, "evaluations") => "finished: its evaluations are spent.",
        (_, "iterations") => "finished: its iterations are done.",
        (_, "target") => "finished: it reached the target.",
        (_, "stall") => $"finished: {(run.FrontSize > 0 ? "the front" : "the best value")} stalled.",
        (_, "converged") => "finished: further searches found nothing better.",
        (_, "time") => "finished: its time is up.",
        (_, "exhausted") => "finished: the search is exhausted, with no new point to try.",
        _ => "finished.",
    };

    private static string Totals(RunSummary run) =>
        $"{Phrases.Count(run.Evaluations, "evaluation")}{(run.Failed > 0 ? $" ({run.Failed:N0} failed)" : "")} and {Phrases.Count(run.Iterations, "iteration")}"
        + $" in {Phrases.Duration(run.Record.Progress.ElapsedSeconds)}; method {run.Method}, seed {run.Seed}."
        + (run.Imported > 0 ? $" It began with {Phrases.Count(run.Imported, "earlier result")}." : "");

    private static List<string> Best(RunSummary run, Problem? problem, IRunStore store)
    {
        if (run.Best is not { } best || run.Record.Progress.Best is not { } entry)
        {
            return [run.Evaluations == 0 ? "No point has been evaluated." : "No evaluation has succeeded."];
        }

        List<string> lines = [.. AnswerView.Of(run, best.Violation > 0 ? problem!.Constraints.Violated(entry.Point, entry.Evaluation) : [])];
        if (best.IsImported)
        {
            lines.Add("It is one of the earlier results, and was not evaluated again.");
        }

        return
        [
            .. lines, .. Phrases.Section("Variables:", best.Variables), .. Bounds(best), .. Phrases.Outputs(best.Estimate?.Count > 1 ? "Mean outputs:" : "Outputs:", best.Outputs),
            .. problem is null ? [] : Phrases.Constraints(problem.Constraints, best.Constraints), .. KeptFiles(entry, store),
        ];
    }

    private static IEnumerable<string> Bounds(BestPoint best) => best.OnBounds
        .GroupBy(each => each.Value, each => Output.Printable(each.Key))
        .Select(names => $"On the {names.Key} bound: {Wording.List([.. names])}. A wider range may give a better value.");

    private static void ShowTrouble(RunSummary run, IRunStore store)
    {
        if (run.Error is { } error)
        {
            Output.Tell(run.Status == RunStatus.Failed ? $"error: {error}" : error);
        }

        if (run.Record.Progress.LastFailure is { Evaluation.Error: { } cause } failure)
        {
            if (run.Error?.Contains(cause, StringComparison.Ordinal) != true)
            {
                Output.Tell($"Last failure (trial {failure.Trial}, iteration {failure.Iteration}, particle {failure.Particle}):\n{Phrases.Indent(cause)}");
            }

            Array.ForEach(KeptFiles(failure, store) is [_] kept ? kept : EarlierFailures(run, store), Output.Tell);
        }
    }

    // Only the first few failures keep their files.
    private static string[] EarlierFailures(RunSummary run, IRunStore store) =>
        store is SqliteRunStore local && WorkFolders.Beside(local).Of(run.Record.Id) is var folder && Directory.Exists(folder)
            ? [$"The files of the first failures are kept in {folder}"]
            : [];

    private static string[] KeptFiles(JournalEntry entry, IRunStore store) =>
        entry.Evaluation.KeptDirectory is { } directory
            ? [$"Its files are kept in {directory}{(store is PostgresRunStore ? $" on silo {entry.Silo}" : "")}"]
            : [];
}
