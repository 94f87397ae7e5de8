namespace OrleansPso.Server;

/// <summary>How a silo of your own evaluates.</summary>
public sealed record OrleansPsoOptions
{
    /// <summary>Evaluations at once on this silo. By default, the number of cores.</summary>
    public int Slots { get; init; } = Environment.ProcessorCount;

    /// <summary>Where evaluations run and kept directories stay: <c>.pso/work</c> by default. Silos may share it.</summary>
    public string WorkDirectory { get; init; } = Path.Combine(".pso", "work");
}
