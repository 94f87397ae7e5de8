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

    public long Iterations { get; init; }

    /// <summary>Time spent running, over all resumes.</summary>
    public double ElapsedSeconds { get; init; }

    public JournalEntry? Best { get; init; }

    public JournalEntry? LastFailure { get; init; }

    /// <summary>The size of the swarm. 0 until it is known, and in a run that only release 1 has worked on.</summary>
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
