using System.Text.Json;
using OrleansPso.Core.Answers;
using OrleansPso.Core.Results;

namespace OrleansPso.Execution.Directories;

/// <summary>Which evaluation's directory is kept as the best. Saved beside it, so that a resumed run knows what to beat.</summary>
internal sealed record BestDirectory(Fitness Fitness, TrialId Id)
{
    public const string Prefix = "best";

    private const string FileName = "best.json";

    /// <summary>Null if there is none that can be read.</summary>
    public static BestDirectory? Load(string root)
    {
        try
        {
            var saved = JsonSerializer.Deserialize<Saved>(File.ReadAllBytes(Path.Combine(root, FileName)));
            return saved is null ? null : new(new Fitness(saved.Value, saved.Violation), new TrialId(0, saved.Iteration, saved.Particle));
        }
        catch (Exception error) when (error is IOException or JsonException)
        {
            return null;
        }
    }

    /// <summary>By the coordinator's own rule, so that the run's best is the best of its silo too.</summary>
    public bool IsAtLeastAsGoodAs(BestDirectory other) => !Leaderboard.Beats(other.Fitness, other.Id, Fitness, Id);

    public void Save(string root) =>
        Folders.ReplaceFile(Path.Combine(root, FileName), JsonSerializer.SerializeToUtf8Bytes(new Saved(Fitness.Value, Fitness.Violation, Id.Iteration, Id.Particle)));

    private sealed record Saved(double Value, double Violation, long Iteration, int Particle);
}
