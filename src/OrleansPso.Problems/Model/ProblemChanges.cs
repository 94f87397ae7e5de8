namespace OrleansPso.Problems.Model;

/// <summary>What differs between a stored problem and today's.</summary>
/// <param name="Files">The problem file and those that travel with it: changed, new or gone.</param>
/// <param name="AffectProgram">Whether a point might now give other outputs.</param>
internal sealed record ProblemChanges(IReadOnlyList<string> Files, bool AffectProgram)
{
    public static ProblemChanges Between(Problem old, Problem today)
    {
        var (before, now) = (ContentsOf(old), ContentsOf(today));
        var files = before.Keys.Union(now.Keys).Where(path => !IsSame(path)).ToList();
        return new(old.Source.Text == today.Source.Text ? files : [today.Source.FileName, .. files], files.Count > 0 || !LaunchOf(old).SequenceEqual(LaunchOf(today)));

        bool IsSame(string path) => before.TryGetValue(path, out var one) && now.TryGetValue(path, out var other) && one.AsSpan().SequenceEqual(other);
    }

    private static Dictionary<string, byte[]> ContentsOf(Problem problem) => problem.Pin().Files.ToDictionary(file => file.Path, file => file.Content);

    private static IEnumerable<string?> LaunchOf(Problem problem) =>
    [
        problem.Objective.Kind.ToString(), problem.Objective.Type, problem.Objective.Stdin, .. problem.Objective.Steps.SelectMany(step => step.Append(null)),
        .. problem.Objective.Environment.Select(entry => $"{entry.Key}={entry.Value}").Order(StringComparer.Ordinal),
        .. problem.Outputs.Select(output => (output is TableOutput table ? table with { Used = [] } : output).ToString()).Order(StringComparer.Ordinal),
    ];
}
