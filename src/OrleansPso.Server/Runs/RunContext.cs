using Microsoft.Extensions.Logging;
using OrleansPso.Problems.Model;
using OrleansPso.Server.Infrastructure;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Runs;

/// <summary>What every part of a coordinator works with during one epoch.</summary>
/// <param name="Record">The run as it was claimed.</param>
/// <param name="Problem">Its problem.</param>
/// <param name="Grains">The way to its particles and neighborhoods.</param>
/// <param name="Threads">For work that takes long.</param>
/// <param name="Retrier">Gives up when the epoch is over.</param>
/// <param name="Time">The silo's clock.</param>
/// <param name="Logger">The coordinator's.</param>
internal sealed record RunContext(RunRecord Record, Problem Problem, IGrainFactory Grains, DedicatedThreads Threads, Retrier Retrier, TimeProvider Time, ILogger Logger)
{
    private long _calls;

    public RunClock Clock { get; } = new(Record, Problem, Time);

    public FormulaResiduals Residuals { get; } = new(Problem);

    /// <summary>The numbers go on rising when the swarm is rebuilt, or its grains would refuse to be restored.</summary>
    public long NextCallNumber() => ++_calls;
}
