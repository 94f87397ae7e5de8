using OrleansPso.Core.Results;
using OrleansPso.Execution.Output;

namespace OrleansPso.Execution.Commands;

/// <summary>Where commands run: on this machine, or as the jobs of a batch scheduler. Thread-safe.</summary>
internal interface ICommandHost
{
    /// <summary>A sentence for each thing that holds its commands up.</summary>
    IReadOnlyList<string> Delays => [];

    /// <summary>The directory for an attempt. It is new, or else adopted: an earlier process has begun that attempt there.</summary>
    (string Path, bool IsAdopted) Open(TrialId id, double[] point);

    /// <summary>Whether an attempt that this process has given up goes on in its directory, for a later process to adopt.</summary>
    bool StillUses(string directory) => false;

    /// <summary>Runs the steps in order, and passes their stdout to the command's results.</summary>
    /// <exception cref="EvaluationFailedException">A step failed, or time ran out.</exception>
    void Run(PreparedCommand command, CancellationToken cancellation);
}
