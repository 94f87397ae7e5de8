using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.Fronts;

/// <summary>
/// Under noise, the results on the front are mostly the lucky ones. This is the front of the same positions by what
/// surrogates expect there, which average over all the results near it.
/// </summary>
internal sealed class ExpectedFront(SwarmSetup setup, FrontTuning tuning, Layout layout)
{
    private readonly GoalModels _models = new(setup, tuning with { FewestSites = tuning.MostSites }, layout);
    private long _resultsAtFit;

    /// <summary>The expected results. Empty until the first fit.</summary>
    public ResultPool Pool { get; private set; } = new(tuning);

    /// <summary>Fits again if enough results have come since the last time. Returns whether it has.</summary>
    public bool Update(ResultPool results)
    {
        var isDue = results.Count - _resultsAtFit >= Math.Max(layout.LeanBatch, tuning.NewShareToRefit * Math.Min(results.Count, _models.Sites));
        var anchors = Pool.Front.Count > 0 ? Pool.Front : results.Front;
        if (!isDue || !_models.Apply || anchors.Count == 0)
        {
            return false;
        }

        _resultsAtFit = results.Count;
        List<Observation> nearest = [.. results.Front.Concat(results.Others).OrderBy(result => DistanceTo(anchors, result))];
        var frame = SearchDistribution.Uncorrelated(layout, anchors[anchors.Count / 2].Position, setup.Metric.Widths);
        if (_models.Fit(frame, nearest) is not { } surrogates)
        {
            return false;
        }

        Pool = new(tuning);
        foreach (var site in surrogates[0].Kernel.Sites)
        {
            Pool.Add(new(site, ExpectedAt(site, surrogates)));
        }

        // Only the front is of use, and the rest would fill each snapshot.
        Pool.Others.Clear();
        return true;
    }

    public void Write(BinaryWriter writer)
    {
        _models.Write(writer);
        Pool.Write(writer);
        writer.Write(_resultsAtFit);
    }

    public void Read(BinaryReader reader)
    {
        _models.Read(reader);
        Pool.Read(reader);
        _resultsAtFit = reader.ReadInt64();
    }

    /// <summary>Each constraint has the margin added by which it is to be met.</summary>
    private static Outcome ExpectedAt(double[] position, Surrogate[] surrogates)
    {
        var goals = Array.ConvertAll(surrogates, surrogate => surrogate.Transform.Invert(surrogate.Predict(position).Value));
        var first = surrogates[0];
        double[] constraints = [.. first.Outputs(position).Skip(1).Zip(first.Constraints, (excess, model) => excess + (first.Margin * model.Noise))];
        var fitness = Array.TrueForAll(goals, double.IsFinite) ? Fitness.Of(Goal.Minimize, goals[0], constraints) : Fitness.Failed;
        return Outcome.Of(fitness, constraints, goals: goals);
    }

    private double DistanceTo(List<Observation> front, Observation result) => front.Min(member => setup.Metric.Distance(member.Position, result.Position));
}
