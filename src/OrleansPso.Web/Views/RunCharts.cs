using System.Text.Json;
using OrleansPso.Client.Journal;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Variables;
using OrleansPso.Storage.Runs;
using OrleansPso.Web.Views.Charts;

namespace OrleansPso.Web.Views;

/// <summary>What the charts of one run need from its journal, which is read once, a page at a time. Not thread-safe.</summary>
/// <param name="run">The run.</param>
/// <param name="problem">Its problem.</param>
/// <param name="swarmCoordinates">How many coordinates the swarm's frames may hold.</param>
internal sealed class RunCharts(RunRecord run, Problem problem, int swarmCoordinates)
{
    private readonly Convergence _convergence = new(problem.Goal);
    private readonly VisitSample _sample = new();
    private readonly SwarmFilm _swarm = new(problem.Space, swarmCoordinates);
    private readonly NeighborhoodHistory _neighborhoods = new();
    private readonly Timeline _timeline = new(run.Created);
    private readonly Failures _failures = new(problem.Variables);
    private readonly Lazy<Landscape?> _landscape = new(() => Landscape.Of(problem));
    private readonly FrontChart? _front = problem.Shape.HasSeveralGoals ? new(problem) : null;
    private int _slots;
    private long _position;
    private long _evaluations;
    private Visit? _bestImported;
    private string? _fit;
    private Mean? _mean;

    public int ColumnCount { get; } = Math.Min(problem.Space.Dimensions, Visit.MostColumns);

    /// <summary>Reads on, as far as this state of the run. What was read before a cancellation stays read.</summary>
    public async Task CatchUpAsync(IRunStore store, RunRecord state, CancellationToken cancellation)
    {
        (_slots, _fit) = (Math.Max(_slots, state.Progress.Slots), state.Progress.Best?.Evaluation.Fit);
        _mean = state.Progress is { Estimate: { } estimate, Best: { } best } ? new(best.Evaluation.Value, estimate) : null;
        _front?.Means = await ReportedResult.ReadMeansAsync(store, state, problem, cancellation);
        await foreach (var happened in store.ReadEventsAsync(run.Id, problem, _position, state.Progress.Events, cancellation))
        {
            _position = happened.Sequence;
            if (happened is JournalEntry entry)
            {
                Add(entry);
            }
            else if (happened is FailureRetracted { IsReplaced: true } retracted)
            {
                _evaluations--;
                _failures.Remove(retracted.Position);
            }
            else if (happened is ResultImported imported)
            {
                Add(imported);
            }
            else if (happened is SwarmResized resized)
            {
                _swarm.Resize(resized.Particles);
                _neighborhoods.Resize(resized.Particles);
            }
        }
    }

    public Convergence.View ShowConvergence() => _convergence.Show();

    /// <summary>Every chart, with the swarm in the given columns.</summary>
    public View Show(IReadOnlyCollection<int> columns) => new(
        [.. problem.Variables.Where(variable => variable.Offset < ColumnCount).Select(VariableView.Of)],
        problem.Space.Dimensions,
        ColumnCount,
        ShowConvergence(),
        _sample.ShowDots(),
        _sample.ShowLines(_convergence.Best),
        _swarm.Show(columns),
        _swarm.ShowDiversity(),
        _neighborhoods.Show(),
        _landscape.Value,
        _timeline.Show(_slots),
        _failures.Show(),
        _fit is null ? null : JsonSerializer.Deserialize<FitChart>(_fit, JsonSerializerOptions.Web),
        _front?.Show(_evaluations),
        _mean);

    private void Add(JournalEntry entry)
    {
        var visit = Visit.Of(entry, ++_evaluations, problem.Goal);
        _convergence.Add(visit);
        _sample.Add(visit);
        _swarm.Add(visit, _convergence.Best);
        _neighborhoods.Add(visit, entry.Neighborhood, _convergence.Best);
        _timeline.Add(entry);
        _front?.Add(entry, visit.Evaluation);
        _failures.Add(entry, visit.Evaluation);
    }

    /// <summary>Only the best of them shows, where the run begins.</summary>
    private void Add(ResultImported imported)
    {
        var visit = Visit.Of(imported.Result, 0, problem.Goal);
        _front?.Add(imported.Result, 0);
        _bestImported = visit.Improves(_bestImported) ? visit : _bestImported;
        if (imported.Sequence == run.Progress.Imported)
        {
            _convergence.Add(_bestImported!);
        }
    }

    public sealed record View(
        VariableView[] Variables,
        int Dimensions,
        int ColumnCount,
        Convergence.View Convergence,
        VisitSample.Dots Sample,
        VisitSample.Lines Parallel,
        SwarmFilm.View Swarm,
        SwarmFilm.Spread[] Diversity,
        NeighborhoodHistory.View Neighborhoods,
        Landscape? Landscape,
        Timeline.View Timeline,
        Failures.View Failures,
        FitChart? Fit,
        FrontChart.View? Front,
        Mean? Mean);

    /// <summary>The answer of a noisy run.</summary>
    public sealed record Mean(double Value, Estimate Estimate);

    /// <summary>What an axis needs to know of a variable. Where there are labels, a value is an index into them.</summary>
    public sealed record VariableView(string Name, int Length, bool IsArray, bool IsLog, bool IsWhole, double Min, double Max, string[]? Labels)
    {
        public static VariableView Of(ProblemVariable variable) => new(
            variable.Name,
            variable.Length,
            variable.IsArray,
            variable.Variable.Scale.IsLogarithmic,
            variable.IsWhole,
            Enumerable.Range(0, variable.Length).Min(i => variable.Variable.ElementAt(i).Min),
            Enumerable.Range(0, variable.Length).Max(i => variable.Variable.ElementAt(i).Max),
            variable.Choices?.Select(choice => choice.Text).ToArray());
    }
}
