namespace OrleansPso.Server.Runs;

/// <summary>Tells the user, once, where the swarm's size and the slots are a poor match.</summary>
internal static class SlotNotices
{
    private const string IdleSlots = "Some slots are idle:";
    private const string FewRounds = "The budget is small for so many slots:";

    // With fewer, most points are chosen before anything has been learned.
    private const int FewestRounds = 4;

    public static string? For(RunContext run, int particles, int slots, IReadOnlyList<string> told)
    {
        var (problem, budget) = (run.Problem, run.Record.EvaluationLimit);
        if (particles == 0)
        {
            return null;
        }

        if (problem.Setup.IsElastic && !problem.IsSizedAtStart)
        {
            return particles > problem.Setup.Particles && budget < FewestRounds * particles && IsNew(FewRounds)
                ? $"{FewRounds} {particles} particles spend {budget} evaluations in under {FewestRounds} rounds. For a better answer, allow more, or set [swarm] particles lower."
                : null;
        }

        return slots > particles && !problem.Objective.IsCheap && IsNew(IdleSlots)
            ? $"{IdleSlots} {particles} particles can keep only {particles} of {slots} slots busy. "
                + "To use them all, set mode = \"async\" under [swarm] and give no particles: the swarm then follows the slots."
            : null;

        bool IsNew(string start) => !told.Any(notice => notice.StartsWith(start, StringComparison.Ordinal));
    }
}
