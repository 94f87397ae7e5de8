namespace OrleansPso.Storage.Runs;

/// <summary>A run, without its problem and journal.</summary>
internal sealed record RunRecord
{
    /// <summary>Never reused, unlike the name, which is free again once the run is deleted.</summary>
    public string Id { get; init; } = Guid.NewGuid().ToString("N");

    public required string Name { get; init; }

    public RunStatus Status { get; init; }

    public string? StopReason { get; init; }

    public string? Error { get; init; }

    public long Seed { get; init; }

    public string Method { get; init; } = "";

    public long? EvaluationLimit { get; init; }

    /// <summary>Whether a server looks after the run, rather than the <c>pso run</c> that started it.</summary>
    public bool Unattended { get; init; }

    /// <summary>Rises whenever the run changes hands. Only the holder of the current epoch can commit.</summary>
    public long Epoch { get; init; }

    /// <summary>Set by the store.</summary>
    public DateTimeOffset Created { get; init; }

    /// <summary>Set by the store.</summary>
    public DateTimeOffset Updated { get; init; }

    public RunProgress Progress { get; init; } = RunProgress.Empty;

    /// <summary>The time limit that holds, given the problem's own limits. Whoever asks for more evaluations of a run whose time is up means it.</summary>
    public TimeSpan? TimeLimitUnder(TimeSpan? time, long? evaluations) => Progress.TimeLimitSeconds switch
    {
        null => EvaluationLimit != evaluations && Progress.ElapsedSeconds >= time?.TotalSeconds ? null : time,
        0 => null,
        var seconds => TimeSpan.FromSeconds(seconds.Value),
    };

    /// <summary>What the user should know. Nothing holds up a run that was stopped from outside, whatever its last commit says.</summary>
    public IReadOnlyList<string> Notices => Status == RunStatus.Running ? [.. Progress.Notices, .. Progress.Delays] : Progress.Notices;
}
