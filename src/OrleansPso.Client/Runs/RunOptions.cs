namespace OrleansPso.Client;

/// <summary>How a problem file is submitted.</summary>
public sealed record RunOptions
{
    /// <summary>The run's name, which must be free. By default it is made from the file's name, with a number if that is taken.</summary>
    public string? Name { get; init; }

    /// <summary>Settings that replace the file's, such as <c>seed=1</c> or <c>swarm.particles=40</c>.</summary>
    public IReadOnlyList<string> Overrides { get; init; } = [];

    /// <summary>Names of runs, or paths of exported files, whose results the run begins with. They cost no evaluation.</summary>
    public IReadOnlyList<string> From { get; init; } = [];
}
