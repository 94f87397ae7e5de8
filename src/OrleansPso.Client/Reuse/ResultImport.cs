using System.Text.Json;
using OrleansPso.Core.Answers;
using OrleansPso.Core.Constraints;
using OrleansPso.Core.Coordination;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Trials;
using OrleansPso.Execution.Formulas;
using OrleansPso.Execution.Output;
using OrleansPso.Execution.Scoring;
using OrleansPso.Problems;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Parsing.Starts;
using OrleansPso.Problems.Text;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Client.Reuse;

/// <summary>The results of earlier runs with which a new one begins, scored as its own problem would.</summary>
internal sealed class ResultImport(Problem problem)
{
    private readonly Scorer _scorer = new(problem);

    // A formula costs nothing, so it is computed afresh and may have changed in any way.
    private readonly CheapObjective? _formula = problem.Objective.IsCheap ? new(problem) : null;
    private readonly Dictionary<Fingerprint, double> _values = [];
    private readonly AnswerSelector _answer = AnswerSelector.For(problem.Setup, new RunCounters(), leaders: () => []);
    private readonly int _most = Math.Min(ProblemLimits.ImportedResults, ProblemLimits.ImportedValues / problem.Space.Dimensions);

    public List<ResultImported> Events { get; } = [];

    /// <summary>The run's answer until it has results of its own.</summary>
    public JournalEntry? Best => _answer.Best is { } best ? Events[(int)best.Id.Number - 1].Result : null;

    public IReadOnlyList<Estimate> Estimates => _answer.Best is { } best ? _answer.EstimatesOf(best) : [];

    public FrontSummary? Front => FrontSummary.Of(_answer, problem.Shape);

    /// <summary>What was taken and what was left, for each source.</summary>
    public List<string> Notices { get; } = [];

    /// <param name="source">As a sentence names it.</param>
    /// <param name="results">All that it has.</param>
    /// <param name="hasOwnValues">Whether its values may be the program's own, and not a formula's of its outputs.</param>
    /// <exception cref="ProblemException">They are too many, or depend on a variable that the problem lacks.</exception>
    public async Task AddAsync(string source, IAsyncEnumerable<ExportedResult> results, bool hasOwnValues)
    {
        var (before, left, dropped) = (Events.Count, new Dictionary<string, long>(), new Dictionary<string, string>());
        string? firstError = null;
        await foreach (var result in results)
        {
            if (_formula is null && Array.Find(result.Dropped, each => !dropped.TryAdd(each.Key, each.Value) && dropped[each.Key] != each.Value) is ({ } name, var value))
            {
                throw new Place(source).Error(
                    $"its results depend on the variable {Wording.Quote(name)}, which this problem lacks."
                    + $" To take those that have one value of it, add {Wording.Shorten(name)} = {{ value = {Wording.Shorten(value)} }}");
            }

            if (Take(source, result, hasOwnValues, ref firstError) is { } reason)
            {
                left[reason] = left.GetValueOrDefault(reason) + 1;
            }
        }

        var reasons = string.Join(", ", left.Select(reason => $"{Wording.Count(reason.Value)} {reason.Key}"));
        Notices.Add(
            $"Took {Wording.Count(Events.Count - before)} of {Wording.Count(Events.Count - before + left.Values.Sum())} results from {source}, at no cost."
            + (left.Count > 0 ? $" Left out: {reasons}." : "") + (firstError is null ? "" : $" {firstError}"));
    }

    /// <summary>The problem to store, with the start points that a method without searches needs.</summary>
    public ProblemSource Pin()
    {
        var source = problem.Pin();
        var own = problem.Setup.Starts;
        var results = Events.ConvertAll(each => each.Result.ToScored(problem.Shape));
        var room = Math.Min(ProblemLimits.StartPoints, ProblemLimits.StartValues / problem.Space.Dimensions) - own.Count;
        return EarlierResults.StartsFor(problem.Setup, results).Take(room).ToList() is [_, ..] starts
            ? source with { Overrides = [.. source.Overrides, StartValues.ToOverride(problem.Variables, [.. own, .. starts])] }
            : source;
    }

    /// <summary>Returns why it is left out, if it is.</summary>
    private string? Take(string source, ExportedResult result, bool hasOwnValues, ref string? firstError)
    {
        if (double.IsNaN(result.Value))
        {
            return "that failed, and may be tried again";
        }

        if (result.Point is null || problem.Space.Fit(result.Point) is not { } point)
        {
            return "that today's variables don't allow, or that lack one of them";
        }

        if (problem.Setup.Constraints?.ViolationAt(point) > 0)
        {
            return "that break a constraint over the variables";
        }

        if (hasOwnValues)
        {
            result.Outputs.TryAdd(ObjectiveSpec.ValueName, result.Value);
        }

        var lacksSeries = result.Outputs.Any(output => output.Value?.GetValueKind() == JsonValueKind.String && StoredOutputs.IsNote(output.Value.GetValue<string>()));
        var evaluation = _formula?.Compute(point) ?? (lacksSeries ? result.ScoredAlike : null) ?? _scorer.Score(point, Answer.Of(result.Outputs));
        if (evaluation.Status != TrialState.Ok && lacksSeries)
        {
            return "whose series were too long to be stored, and so can't be scored anew";
        }

        if (evaluation.Status != TrialState.Ok)
        {
            firstError ??= evaluation.Error;
            return "that can't be scored now";
        }

        if (!_values.TryAdd(Fingerprint.Of(point), evaluation.Value) && !problem.Shape.IsNoisy)
        {
            return _values[Fingerprint.Of(point)] == evaluation.Value ? "that repeat a point" : "that repeat a point with another value, as noisy = true would expect";
        }

        Add(source, point, evaluation);
        return null;
    }

    private void Add(string source, double[] point, Evaluation evaluation)
    {
        if (Events.Count == _most)
        {
            throw new Place(source).Error($"the limit is {Wording.Count(_most)} imported results for these variables");
        }

        var position = Events.Count + 1;
        var id = new TrialId(position, Iteration: 0, Particle: 0);
        var record = _answer.Results.Record;
        _answer.Offer(id, point, evaluation.OutcomeFor(problem.Shape));

        // A search begins at the best, and makes no use of the others' residuals.
        var isNewRecord = _answer.Results.Record != record;
        var stored = isNewRecord ? evaluation : evaluation with { Residuals = null, Fit = null };
        Events.Add(new(position, Batch: 1, Number: 0, source, new JournalEntry(position, Batch: 1, Number: 0, id, point, stored, Silo: "", Started: default, Seconds: 0)));
    }
}
