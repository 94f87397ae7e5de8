using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Coordination;

/// <summary>Counts outcomes into iterations, and keeps the <see cref="StepParameters"/> up to date.</summary>
internal sealed class IterationTracker
{
    private readonly SwarmSetup _setup;
    private readonly Adaptation? _adaptation;
    private Fitness _swarmBest = Fitness.Failed;
    private bool _improved;

    public IterationTracker(SwarmSetup setup)
    {
        _setup = setup;
        _adaptation = setup.CreateAdaptation();
        _adaptation?.Start(StepParameters);
        Accepted = new ParticleState?[setup.Particles];
    }

    public StepParameters StepParameters { get; private set; } = new();

    /// <summary>Each particle's state as it was after its last outcome.</summary>
    public ParticleState?[] Accepted { get; }

    /// <summary>The outcomes accepted since the last whole iteration.</summary>
    public int Outcomes { get; private set; }

    public long WholeIterations => StepParameters.Iteration - 1;

    public void Observe(ParticleState state, in Outcome outcome)
    {
        Accepted[state.Index] = state;
        Outcomes++;
        if (outcome.Fitness.IsBetterThan(_swarmBest))
        {
            (_swarmBest, _improved) = (outcome.Fitness, true);
        }

        _adaptation?.Observe(state, outcome);
    }

    /// <summary>Returns whether the wave completed an iteration.</summary>
    public bool EndWave(long evaluations)
    {
        var completes = Outcomes >= _setup.Particles;
        if (completes)
        {
            Outcomes -= _setup.Particles;
            StepParameters.Iteration++;
            SummarizeValues();
            _adaptation?.EndIteration(StepParameters, new IterationEnd(Accepted, _improved));
            _improved = false;
        }

        StepParameters.Progress = ProgressAt(evaluations);
        _adaptation?.EndWave(StepParameters);
        return completes;
    }

    public void Write(BinaryWriter writer)
    {
        StepParameters.Write(writer);
        writer.WriteStates(Accepted);
        writer.Write(Outcomes);
        _swarmBest.Write(writer);
        writer.Write(_improved);
        _adaptation?.Write(writer);
    }

    public void Read(BinaryReader reader)
    {
        StepParameters = StepParameters.Read(reader);
        reader.ReadStates(Accepted);
        (Outcomes, _swarmBest, _improved) = (reader.ReadInt32(), Fitness.Read(reader), reader.ReadBoolean());
        _adaptation?.Read(reader);
    }

    /// <summary>0 in the first iteration, and 1 in the last that the tighter budget allows.</summary>
    private double ProgressAt(long evaluations)
    {
        var byEvaluations = _setup.Stop.Evaluations is { } budget ? (double)evaluations / Math.Max(1, budget - _setup.Particles) : 0;
        var byIterations = _setup.Stop.Iterations is { } iterations ? (double)WholeIterations / Math.Max(1, iterations - 1) : 0;
        return Math.Min(1, Math.Max(byEvaluations, byIterations));
    }

    private void SummarizeValues()
    {
        var (best, sum, count) = (double.PositiveInfinity, 0.0, 0);

        // A power of two scales exactly, and keeps the sum of the largest values finite.
        const double Scale = 1.0 / (1 << 20);
        foreach (var state in Accepted)
        {
            if (state is { Fitness: { IsFeasible: true, Value: var value } })
            {
                (best, sum, count) = (value < best ? value : best, sum + (value * Scale), count + 1);
            }
        }

        (StepParameters.BestValue, StepParameters.MeanValue) = count == 0 ? (double.NaN, double.NaN) : (best, Math.Max(best, sum / count / Scale));
    }
}
