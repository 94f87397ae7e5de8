using OrleansPso.Core.Coordination;
using OrleansPso.Core.InProcess;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Benchmarks;

/// <summary>A minimization in this process that can be read at any number of evaluations.</summary>
internal sealed class SteppedRun(SwarmSetup setup, Func<double[], double> objective)
{
    private readonly LocalSwarm _swarm = new(setup);

    // The points under way, which finish in the order in which they began.
    private readonly Queue<ParticleState> _waiting = [];

    public Coordinator Coordinator => _swarm.Coordinator;

    public double Best => Coordinator.Best.Fitness.Value;

    /// <summary>Evaluates until the total is reached, the best value is good enough, or the run ends.</summary>
    public void Continue(long total, Func<double, bool>? isGoodEnough = null)
    {
        while (Coordinator.Evaluations < total && isGoodEnough?.Invoke(Best) != true)
        {
            while (_swarm.Ask() is { } asked)
            {
                _waiting.Enqueue(asked);
            }

            if (!_waiting.TryDequeue(out var next))
            {
                return;
            }

            Coordinator.Record(next.Index, Fitness.Of(Goal.Minimize, objective(next.Point), 0), null);
        }
    }
}
