using System.Globalization;
using OrleansPso.Problems.Model;
using OrleansPso.Server.Protocol;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Runs;

/// <summary>Looks at results as they arrive for what the user should hear of: their own notices, and a value that never changes.</summary>
/// <param name="problem">The run's.</param>
/// <param name="best">Its best so far. One that the first iteration did not find shows that values differ.</param>
internal sealed class ResultWatch(Problem problem, JournalEntry? best)
{
    private const int TiesToTell = 20;

    // Over the whole run; a program may find new things to warn of without end.
    private const int MostTopics = 20;

    private readonly Dictionary<string, string> _notices = [];
    private (double Value, double Violation)? _first;
    private int _ties;
    private bool _hasVaried = best?.Iteration > 1 || problem.Space.Cardinality == 1;

    public void Hear(IEnumerable<SlotResult> results)
    {
        foreach (var (_, evaluation, _, _, _) in results)
        {
            for (var i = 0; i < evaluation.Notices.Count && _notices.Count < MostTopics; i++)
            {
                var notice = evaluation.Notices[i];
                _notices.TryAdd(notice[..(notice.IndexOf(':') + 1)], notice[(notice.IndexOf(':') + 1)..]);
            }

            if (!_hasVaried && evaluation.Status == EvaluationStatus.Ok)
            {
                _hasVaried = (_first ??= (evaluation.Value, evaluation.Violation)) != (evaluation.Value, evaluation.Violation);
                _ties += _hasVaried ? 0 : 1;
            }
        }
    }

    /// <summary>All that it has to say so far.</summary>
    public IEnumerable<Notice> Notices(bool isEnding)
    {
        var notices = _notices.Select(notice => new Notice(notice.Key, notice.Value));
        return _ties < (isEnding && !_hasVaried ? 2 : TiesToTell) ? notices : notices.Append(new(
            "warning: nothing varied:",
            string.Create(CultureInfo.InvariantCulture, $" {_ties} evaluations in a row, at different points, all gave {_first!.Value.Value}.")
            + (problem.Objective.IsCheap ? "" : " Do the variables reach the program, and does it print enough digits? 'pso check --keep' shows the files that it gets.")));
    }
}
