using OrleansPso.Core.Answers;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Coordination;

/// <summary>Counts outcomes into iterations, and keeps the <see cref="StepParameters"/> up to date.</summary>
internal sealed class IterationTracker(SwarmSetup setup, ParticleTable particles, Leaderboard best)
{
    private readonly Adaptation? _adaptation = setup.CreateAdaptation();
    private Fitness _bestAtLastIteration = Fitness.Failed;

    public StepParameters Parameters { get; private set; } = new();

    /// <summary>The outcomes accepted since the last whole iteration.</summary>
    public int Outcomes { get; private set; }

    public long WholeIterations => Parameters.Iteration - 1;

    public void Resize(int size)
    {
        if (Parameters.SwarmSize == 0)
        {
            Parameters.Adapted = _adaptation?.Start(size) ?? [];
        }

        Parameters.SwarmSize = size;
        Outcomes = Math.Min(Outcomes, size - 1);
    }

    /// <summary>Goes on after so many whole iterations.</summary>
    public void StartOver(long iterations) => (Parameters.Iteration, Outcomes) = (iterations + 1, 0);

    /// <summary>Returns whether the wave completed an iteration.</summary>
    public bool EndWave(int outcomes, long evaluations)
    {
        Outcomes += outcomes;
        var completes = Outcomes >= Parameters.SwarmSize;
        if (completes)
        {
            // The last outcomes of a swarm that has shrunk may be more than an iteration's.
            Outcomes %= Parameters.SwarmSize;
            Parameters.Iteration++;
            SummarizeValues();
            _adaptation?.EndIteration(Parameters, particles.All[..Parameters.SwarmSize], best.Record.IsBetterThan(_bestAtLastIteration));
            _bestAtLastIteration = best.Record;
        }

        Parameters.Progress = ProgressAt(evaluations);
        return completes;
    }

    public void Write(BinaryWriter writer)
    {
        Parameters.Write(writer);
        writer.Write(Outcomes);
        _bestAtLastIteration.Write(writer);
    }

    public void Read(BinaryReader reader) => (Parameters, Outcomes, _bestAtLastIteration) = (StepParameters.Read(reader), reader.ReadInt32(), Fitness.Read(reader));

    /// <summary>0 in the first iteration, and 1 in the last that the tighter budget allows.</summary>
    private double ProgressAt(long evaluations)
    {
        var byEvaluations = setup.Stop.Evaluations is { } budget ? (double)evaluations / Math.Max(1, budget - Parameters.SwarmSize) : 0;
        var byIterations = setup.Stop.Iterations is { } iterations ? (double)WholeIterations / Math.Max(1, iterations - 1) : 0;
        return Math.Min(1, Math.Max(byEvaluations, byIterations));
    }

    private void SummarizeValues()
    {
        var least = double.PositiveInfinity;
        var sum = 0.0;
        var count = 0;

        // A power of two scales exactly, and keeps the sum of the largest values finite.
        const double Scale = 1.0 / (1 << 20);
        foreach (var state in particles.All[..Parameters.SwarmSize])
        {
            if (state is { Fitness: { IsFeasible: true, Value: var value } })
            {
                (least, sum, count) = (value < least ? value : least, sum + (value * Scale), count + 1);
            }
        }

        (Parameters.BestValue, Parameters.MeanValue) = count == 0 ? (double.NaN, double.NaN) : (least, Math.Max(least, sum / count / Scale));
    }
}
