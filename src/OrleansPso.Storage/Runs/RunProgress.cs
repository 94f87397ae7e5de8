using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Storage.Runs;

/// <summary>The totals of a run, written with every commit so that nobody has to scan the journal for them.</summary>
internal sealed record RunProgress
{
    public static RunProgress Empty { get; } = new();

    /// <summary>The length of the journal.</summary>
    public long Events { get; init; }

    public long Evaluations { get; init; }

    public long Failed { get; init; }

    /// <summary>The failures that were taken back. They are among neither the evaluations nor the failed.</summary>
    public long Retracted { get; init; }

    /// <summary>The results of other runs with which the journal begins.</summary>
    public long Imported { get; init; }

    /// <summary>The number of the journal's latest result.</summary>
    public long Results => Evaluations + Retracted;

    public long Iterations { get; init; }

    /// <summary>Time spent running, over all resumes.</summary>
    public double ElapsedSeconds { get; init; }

    /// <summary>The limit that a resume has put in place of the problem's, or 0 if it has dropped that.</summary>
    public double? TimeLimitSeconds { get; init; }

    /// <summary>The failures up to this position are to be evaluated again.</summary>
    public long RetryUpTo { get; init; }

    /// <summary>The positions of the failures that may yet turn out false.</summary>
    public IReadOnlyList<long> Doubted { get; init; } = [];

    /// <summary>The positions of those that have, and are still to be taken back.</summary>
    public IReadOnlyList<long> Disproved { get; init; } = [];

    /// <summary>Why the objective works nowhere, while that is so.</summary>
    public string? Outage { get; init; }

    public bool HasHadOutage { get; init; }

    /// <summary>Where the problem file lay on the machine that submitted it.</summary>
    public string? Origin { get; init; }

    /// <summary>With <see cref="Estimates"/> of several draws, it holds their means. With a <see cref="Front"/>, it is the balanced point.</summary>
    public JournalEntry? Best { get; init; }

    /// <summary>For each goal of the best. Empty unless the run is noisy.</summary>
    public IReadOnlyList<Estimate> Estimates { get; init; } = [];

    /// <summary>That of the first goal.</summary>
    public Estimate? Estimate => Estimates is [var first, ..] ? first : null;

    /// <summary>Null unless the run has several goals and a feasible result.</summary>
    public FrontSummary? Front { get; init; }

    /// <summary>How many of the results before the best were taken back, so that its number is that much above its place in the budget.</summary>
    public long RetractedBeforeBest { get; init; }

    public JournalEntry? LastFailure { get; init; }

    /// <summary>The size of the swarm. 0 until it is known.</summary>
    public int Particles { get; init; }

    /// <summary>Those that are open, or the first of very many.</summary>
    public IReadOnlyList<NeighborhoodSize> Neighborhoods { get; init; } = [];

    public int Slots { get; init; }

    public int BusySlots { get; init; }

    /// <summary>Points that wait for a slot.</summary>
    public int Waiting { get; init; }

    public IReadOnlyList<string> Notices { get; init; } = [];

    /// <summary>What is holding the run up now. Unlike a notice, it goes away.</summary>
    public IReadOnlyList<string> Delays { get; init; } = [];
}
