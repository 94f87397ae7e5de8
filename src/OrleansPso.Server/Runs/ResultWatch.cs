using System.Globalization;
using OrleansPso.Core.Space;
using OrleansPso.Core.Trials;
using OrleansPso.Problems.Model;
using OrleansPso.Server.Protocol;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Runs;

/// <summary>Looks at results as they arrive for what the user should hear of: their own notices, a value that never changes, and noise that was not declared.</summary>
/// <param name="problem">The run's.</param>
/// <param name="best">Its best so far. One that the first iteration did not find shows that values differ.</param>
internal sealed class ResultWatch(Problem problem, JournalEntry? best)
{
    private const int TiesToTell = 20;

    // Over the whole run; a program may find new things to warn of without end.
    private const int MostTopics = 20;

    private const int MostPointsRemembered = 100_000;

    private const string DeclareNoise = " If the objective is noisy, set noisy = true under [objective]: the answer is then a mean with an interval, and not the luckiest draw.";

    private readonly Dictionary<string, string> _notices = [];

    // Only without a cache is a point evaluated twice.
    private readonly Dictionary<Fingerprint, (double Value, double Violation)>? _drawn = problem.Objective is { Cache: false, IsNoisy: false, IsCheap: false } ? [] : null;
    private (double Value, double Violation, Fingerprint Goals)? _first;
    private int _ties;
    private bool _hasVaried = best?.Iteration > 1 || problem.Space.Cardinality == 1;

    public void Hear(IEnumerable<SlotResult> results)
    {
        foreach (var (request, evaluation, _, _, _) in results)
        {
            for (var i = 0; i < evaluation.Notices.Count && _notices.Count < MostTopics; i++)
            {
                var notice = evaluation.Notices[i];
                _notices.TryAdd(notice[..(notice.IndexOf(':') + 1)], notice[(notice.IndexOf(':') + 1)..]);
            }

            if (_drawn is not null && evaluation.Status == TrialState.Ok)
            {
                Compare(Fingerprint.Of(request.Point), (evaluation.Value, evaluation.Violation), _drawn);
            }

            if (!_hasVaried && evaluation.Status == TrialState.Ok)
            {
                _hasVaried = (_first ??= Outline(evaluation)) != Outline(evaluation);
                _ties += _hasVaried ? 0 : 1;
            }
        }
    }

    /// <summary>All that it has to say so far.</summary>
    public IEnumerable<Notice> Notices(bool isEnding)
    {
        var notices = _notices.Select(notice => new Notice(notice.Key, notice.Value));
        notices = isEnding && _drawn?.Count > 0 ? notices.Append(new("The best value is a single draw:", " with cache = false, nothing is averaged." + DeclareNoise)) : notices;
        return _ties < (isEnding && !_hasVaried ? 2 : TiesToTell) ? notices : notices.Append(new(
            "warning: nothing varied:",
            string.Create(CultureInfo.InvariantCulture, $" {_ties} evaluations in a row, at different points, all gave {_first!.Value.Value}.")
            + (problem.Objective.IsCheap ? "" : " Do the variables reach the program, and does it print enough digits? 'pso check --keep' shows the files that it gets.")));
    }

    private static (double Value, double Violation, Fingerprint Goals) Outline(Evaluation evaluation) => (evaluation.Value, evaluation.Violation, Fingerprint.Of(evaluation.Goals));

    private void Compare(Fingerprint point, (double Value, double Violation) result, Dictionary<Fingerprint, (double Value, double Violation)> drawn)
    {
        if (drawn.TryGetValue(point, out var first) && first != result)
        {
            var (what, one, other) = first.Value != result.Value ? ("value", first.Value, result.Value) : ("violation", first.Violation, result.Violation);
            _notices.TryAdd("warning: a repeated point gave another value:", string.Create(CultureInfo.InvariantCulture, $" its {what} was {one:G7} and then {other:G7}.{DeclareNoise}"));
        }
        else if (drawn.Count < MostPointsRemembered)
        {
            drawn[point] = result;
        }
    }
}
