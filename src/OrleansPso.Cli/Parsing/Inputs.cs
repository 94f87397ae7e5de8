using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Numerics;
using OrleansPso.Server.Hosting;
using OrleansPso.Storage.Runs;
using OrleansPso.Web.Security;

namespace OrleansPso.Cli.Parsing;

/// <summary>The arguments and options that several commands share.</summary>
internal static class Inputs
{
    public static readonly Option<string> Store =
        Text("--store", "DIR", $"The folder that keeps this machine's runs [default: {StoreChoice.DefaultFolder}]", recursive: true);

    public static readonly Option<string> Cluster =
        Text("--cluster", "URL", $"Use a cluster instead: postgres://user:password@host:port/db (also {StoreChoice.ClusterVariable})", recursive: true);

    public static readonly Option<bool> Verbose = new("--verbose") { Description = "Show Orleans' logs and stack traces", Recursive = true };

    public static readonly Argument<string> Problem =
        Required("PROBLEM", "The problem file", path => path is ['-', '-', ..] ? $"Unknown option '{path}'." : null);

    public static readonly Argument<string> Run = Required("RUN", "The run's name, as 'pso list' shows it", RunNames.Objection);

    public static readonly Option<bool> Json = new("--json") { Description = "Print the result as JSON" };

    public static readonly Option<bool> Detach = new("--detach") { Description = "Leave the run to the cluster and return at once" };

    public static readonly Option<long?> Seed = Number("--seed", "Replace the problem's seed", long.MinValue, long.MaxValue);

    public static readonly Option<string[]> Set = new("--set")
    {
        Description = "Replace a setting of the problem file, as in --set swarm.particles=40 (repeatable)",
        HelpName = "KEY=VALUE",
    };

    public static readonly Option<int?> Slots =
        Number("--slots", "How many evaluations this machine runs at once [default: its number of cores, or 32 jobs with --slurm]", 1, SiloRole.MostSlots);

    public static readonly Option<string> Slurm = new("--slurm")
    {
        Description = "Run each evaluation as a Slurm job, with these options for sbatch, as in --slurm=\"--partition=short --time=2:00:00\"",
        HelpName = "OPTIONS",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public static readonly Option<string> Http =
        Text("--http", "URL", $"Serve the live pages, the API and the dashboard at an address such as {HttpAddress.Default}");

    public static int SlotsOf(ParseResult given) => given.GetValue(Slots) ?? Environment.ProcessorCount;

    /// <summary>The settings that replace the problem file's. A flag of its own wins over <c>--set</c>.</summary>
    public static List<string> OverridesOf(ParseResult given) =>
        [.. given.GetValue(Set) ?? [], .. given.GetValue(Seed) is { } seed ? (string[])[$"seed={seed}"] : []];

    public static Option<string> Text(string name, string valueName, string description, Func<string, string?>? objection = null, bool recursive = false) =>
        new(name)
        {
            HelpName = valueName,
            Description = description,
            Recursive = recursive,
            CustomParser = result => Checked(result, objection ?? (text => text.Length == 0 ? $"{name} needs a {valueName}, but is empty." : null)),
        };

    public static Option<T?> Number<T>(string name, string description, T least, T most)
        where T : struct, IBinaryInteger<T> => new(name)
        {
            HelpName = "N",
            Description = description,
            CustomParser = result =>
            {
                // 1e6 is a million, but 10.000 is refused: it is ten to some and ten thousand to others.
                var text = result.Tokens[^1].Value;
                if (decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && decimal.IsInteger(number)
                    && number >= decimal.CreateChecked(least) && number <= decimal.CreateChecked(most)
                    && (text.Contains('e', StringComparison.OrdinalIgnoreCase) || !text.Contains('.')))
                {
                    return T.CreateChecked(number);
                }

                result.AddError($"{name} must be a whole number from {least} to {most}, but is '{text}'.");
                return null;
            },
        };

    private static Argument<string> Required(string name, string description, Func<string, string?> objection) =>
        new(name) { Description = description, CustomParser = result => Checked(result, objection) };

    private static string Checked(ArgumentResult result, Func<string, string?> objection)
    {
        var text = result.Tokens[^1].Value;
        if (objection(text) is { } cause)
        {
            result.AddError(cause);
        }

        return text;
    }
}
