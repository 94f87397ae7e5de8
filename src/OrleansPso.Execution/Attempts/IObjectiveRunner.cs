using OrleansPso.Core.Results;
using OrleansPso.Execution.Processes;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Templates;

namespace OrleansPso.Execution.Attempts;

/// <summary>Makes single attempts with an objective that runs in other processes. Thread-safe.</summary>
internal interface IObjectiveRunner : IDisposable
{
    /// <summary>A sentence for each thing that holds its attempts up.</summary>
    IReadOnlyList<string> Delays => [];

    /// <param name="id">The same for every attempt at one point.</param>
    /// <param name="attempt">Counted from 1.</param>
    /// <param name="values">Where to evaluate, with which seed and on which slot.</param>
    /// <param name="cancellation">Ends the attempt and its processes.</param>
    Attempt Run(TrialId id, int attempt, FieldValues values, CancellationToken cancellation);
}

/// <summary>One try at a point.</summary>
/// <param name="Evaluation">Its error is the bare cause so far.</param>
/// <param name="Transcript">What ran, and what it printed.</param>
/// <param name="Directory">Its own directory, if it had one; the caller keeps or removes it.</param>
internal sealed record Attempt(Evaluation Evaluation, Transcript Transcript, string? Directory = null)
{
    /// <summary>For each of <c>[outputs]</c> that was read, how much of it was found.</summary>
    public IReadOnlyList<string> Counts { get; init; } = [];
}
