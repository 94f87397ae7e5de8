using OrleansPso.Client.Journal;
using OrleansPso.Core.Answers;
using OrleansPso.Core.Results;
using OrleansPso.Problems.Model;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Runs;

/// <summary>Copies the selector's answer into a run's totals, with all that the journal holds of its trials.</summary>
internal sealed class RunAnswer(Problem problem, RunJournal journal)
{
    private long _frontAsOf = -1;

    public async ValueTask CopyBestAsync(AnswerSelector answer)
    {
        if (answer.Best is not { } best)
        {
            return;
        }

        var estimates = answer.EstimatesOf(best);
        if (journal.Progress.Best?.Trial == best.Id.Number && journal.Progress.Estimates.SequenceEqual(estimates))
        {
            return;
        }

        var results = await journal.FindTrialsAsync(TrialsOf(answer, best));
        var entry = ReportedResult.Of(problem, results).Entry;
        journal.Progress = journal.Progress with
        {
            Best = entry,
            Estimates = estimates,
            RetractedBeforeBest = Math.Min(journal.Progress.Retracted, entry.Number),
        };
    }

    /// <summary>It takes longer, so it is only done for a commit.</summary>
    public void CopyFront(AnswerSelector answer)
    {
        if (_frontAsOf != journal.Progress.Events)
        {
            _frontAsOf = journal.Progress.Events;
            journal.Progress = journal.Progress with { Front = answer.Front.Count > 0 ? Summarize(answer) : null };
        }
    }

    private static long[] TrialsOf(AnswerSelector answer, ScoredTrial reported) =>
        answer.DrawsOf(reported) is { } draws ? [.. draws.Trials.Select(id => id.Number)] : [reported.Id.Number];

    private FrontSummary Summarize(AnswerSelector answer)
    {
        var front = answer.Front;
        var extremes = front.Extremes.Select(end => new FrontSummary.Extreme(end.Point, problem.Shape.WithSigns(end.Outcome.Goals)));
        var isOfMeans = answer.DrawsOf(front.Balanced) is not null;
        return new(front.Count, front.HypervolumeIn(front.Box), [.. extremes])
        {
            Means = isOfMeans ? [.. front.Members.Select(member => TrialsOf(answer, member))] : [],
        };
    }
}
