using OrleansPso.Client.Journal;
using OrleansPso.Core.Answers;
using OrleansPso.Problems.Model;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Runs;

/// <summary>Copies the selector's answer into a run's totals, with all that the journal holds of its trials.</summary>
internal sealed class RunAnswer(Problem problem, RunJournal journal)
{
    // Only an event of the journal can change the answer.
    private long _bestAsOf = -1;
    private long _frontAsOf = -1;

    public async ValueTask CopyBestAsync(AnswerSelector answer)
    {
        if (_bestAsOf == journal.Progress.Events)
        {
            return;
        }

        _bestAsOf = journal.Progress.Events;
        if (answer.Best is not { } best)
        {
            return;
        }

        var estimates = answer.EstimatesOf(best);
        if (journal.Progress.Best?.Trial == best.Id.Number && journal.Progress.Estimates.SequenceEqual(estimates))
        {
            return;
        }

        var results = await journal.FindTrialsAsync(answer.TrialsOf(best));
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
            journal.Progress = journal.Progress with { Front = FrontSummary.Of(answer, problem.Shape) };
        }
    }
}
