using OrleansPso.Core.Swarm;
using OrleansPso.Problems.Model;

namespace OrleansPso.Storage.Runs;

/// <summary>One evaluation, as committed.</summary>
/// <remarks><c>Sequence</c> counts from 1 in commit order; <c>Batch</c> is the first sequence of the results that arrived together.</remarks>
internal sealed record JournalEntry(
    long Sequence,
    long Batch,
    long Iteration,
    int Particle,
    double[] Point,
    Evaluation Evaluation,
    string Silo,
    DateTimeOffset Started,
    double Seconds);
