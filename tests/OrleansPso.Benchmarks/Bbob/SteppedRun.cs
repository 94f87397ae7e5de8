using OrleansPso.Core.Coordination;
using OrleansPso.Core.InProcess;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Trials;

namespace OrleansPso.Benchmarks;

/// <summary>A minimization in this process that can be read at any time of a simulated clock.</summary>
/// <param name="setup">The run.</param>
/// <param name="objective">What it minimizes.</param>
/// <param name="slots">With these, evaluations take log-normal times with a mean of 1. Without, they take turns, and the time is their count.</param>
internal sealed class SteppedRun(SwarmSetup setup, Func<double[], double> objective, int? slots = null)
{
    private const double Sigma = 0.75;

    private readonly LocalSwarm _swarm = new(setup, slots ?? 1);
    private readonly PriorityQueue<OpenTrial, double> _running = new();
    private readonly Random _durations = new((int)setup.Seed);
    private double _now;

    public Coordinator Coordinator => _swarm.Coordinator;

    public double Best => Coordinator.Answer.Results.Record.Value;

    /// <summary>Takes every result that comes by that time, unless the best value is good enough sooner or the run ends.</summary>
    public void Continue(double time, Func<double, bool>? isGoodEnough = null)
    {
        while (isGoodEnough?.Invoke(Best) != true)
        {
            while (_running.Count < (slots ?? int.MaxValue) && _swarm.Ask() is { } asked)
            {
                _running.Enqueue(asked, _now + (slots is null ? _running.Count + 1 : MathNet.Numerics.Distributions.LogNormal.Sample(_durations, -Sigma * Sigma / 2, Sigma)));
            }

            if (!_running.TryPeek(out var next, out var end) || end > time)
            {
                return;
            }

            (_now, next) = (end, _running.Dequeue());
            Coordinator.Record(next, Outcome.Of(Fitness.Of(Goal.Minimize, objective(next.Point), 0)));
        }
    }
}
