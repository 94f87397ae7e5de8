using OrleansPso.Client;

namespace OrleansPso.Server.Tests;

/// <summary>All that a seed draws: a problem file, the program behind it, how the test scores that, and what happens to the run. Features fill it in.</summary>
internal sealed class ProblemDraw
{
    private readonly SortedDictionary<string, List<string>> _tables = new(StringComparer.Ordinal);

    public ProblemDraw(int seed)
    {
        var random = Seeded.Random($"{seed}");
        Seed = seed;
        Budget = random.LogUniform(10, 300);
        Slots = random.Next(1, 13);
        Set("", $"seed = {seed}");
        Set("objective", "command = ['none']");
        Set("stop", $"evaluations = {Budget}");
        foreach (var feature in Feature.All)
        {
            var own = Seeded.Random($"{seed} {feature.Name}");
            if (own.Chance(feature.Chance) && feature.Suits(this))
            {
                feature.Add(this, own);
                Features.Add(feature);
            }
        }

        Variables.ForEach(variable => Set("variables", $"{variable.Name} = {{ {variable.Definition} }}"));
    }

    public int Seed { get; }

    public int Budget { get; }

    public int Slots { get; }

    public List<Feature> Features { get; } = [];

    public List<DrawnVariable> Variables { get; } = [];

    /// <summary>Each is met by the variables, as the program gets them.</summary>
    public List<Func<NamedNumbers, bool>> VariableConstraints { get; } = [];

    /// <summary>Each gives how far the outputs are from meeting it, which is 0 or less if they do.</summary>
    public List<Func<NamedNumbers, double>> OutputConstraints { get; } = [];

    public List<DrawnGoal> Goals { get; } = [];

    /// <summary>What the program prints before noise, given each scalar variable as a share of its range.</summary>
    public Dictionary<string, Func<double[], double[]>> Outputs { get; } = [];

    /// <summary>The program fails if any is true of those shares and the evaluation's own random numbers.</summary>
    public List<Func<double[], Random, bool>> Failures { get; } = [];

    public bool IsMaximized { get; set; }

    public bool IsNoisy { get; set; }

    /// <summary>The standard deviation of every output.</summary>
    public double Noise { get; set; }

    /// <summary>Whether the program draws anew when a move is launched again, so that even a probe may fail.</summary>
    public bool IgnoresSeed { get; set; }

    /// <summary>The launches that fail whatever their point, by their place in the program's log.</summary>
    public HashSet<int> Outage { get; } = [];

    /// <summary>False once a feature makes the history depend on the order or the time of results.</summary>
    public bool IsRepeatable { get; set; } = true;

    public int Silos { get; set; } = 1;

    public double ChanceToLoseGrain { get; set; }

    /// <summary>Each takes the results of an earlier run: as that export, or from the store if null.</summary>
    public List<ExportFormat?> Imports { get; } = [];

    public List<Interruption> Interruptions { get; } = [];

    /// <summary>What the user asks for each time the run has ended.</summary>
    public List<ResumeOptions> Resumes { get; } = [];

    public bool IsExplained { get; set; }

    public string Toml => string.Concat(_tables.Select(table => $"{(table.Key == "" ? "" : $"\n[{table.Key}]\n")}{string.Join('\n', table.Value)}\n"));

    /// <summary>Adds a line to the problem file. The table "" is its top.</summary>
    public void Set(string table, string line)
    {
        _tables.TryAdd(table, []);
        _tables[table].Add(line);
    }

    public bool Has(string feature) => Features.Exists(each => each.Name == feature);
}
