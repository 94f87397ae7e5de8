using OrleansPso.Core.InProcess;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Benchmarks;

/// <summary>An async minimization on so many slots, whose evaluations take log-normal times with a mean of 1.</summary>
internal sealed class SimulatedClock(SwarmSetup setup, int slots, Func<double[], double> objective)
{
    private const double Sigma = 0.75;

    private readonly LocalSwarm _swarm = new(setup, slots);
    private readonly PriorityQueue<ParticleState, double> _running = new();
    private readonly Random _durations = new((int)setup.Seed);
    private double _now;

    public double Best => _swarm.Coordinator.Best.Fitness.Value;

    /// <summary>Takes every result that comes by that time, unless the best value is good enough sooner.</summary>
    public void Continue(double time, Func<double, bool> isGoodEnough)
    {
        while (!isGoodEnough(Best))
        {
            while (_running.Count < slots && _swarm.Ask() is { } asked)
            {
                _running.Enqueue(asked, _now + MathNet.Numerics.Distributions.LogNormal.Sample(_durations, -Sigma * Sigma / 2, Sigma));
            }

            if (!_running.TryPeek(out var next, out var end) || end > time)
            {
                return;
            }

            (_now, next) = (end, _running.Dequeue());
            _swarm.Coordinator.Record(next.Index, Fitness.Of(Goal.Minimize, objective(next.Point), 0), null);
        }
    }
}
