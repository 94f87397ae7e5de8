using OrleansPso.Execution.Output;

namespace OrleansPso.Execution.Processes;

/// <summary>What was run, and the end of what it printed.</summary>
internal sealed record Transcript(string CommandLine, string Stdout, string Stderr)
{
    private const int MaxCommandLength = 500;
    private const int MaxOutputLength = 2000;

    /// <summary>That of several steps, or of none.</summary>
    public static Transcript Join(List<Transcript> steps) =>
        new(string.Join(" && ", steps.Select(step => step.CommandLine)), string.Concat(steps.Select(step => step.Stdout)), string.Concat(steps.Select(step => step.Stderr)));

    /// <summary>The cause, then what helps to understand it. Some programs report their errors on stdout.</summary>
    public string Explain(string cause)
    {
        var (label, output) = string.IsNullOrWhiteSpace(Stderr) ? ("stdout", Stdout.Trim()) : ("stderr", Stderr.Trim());
        var explanation = CommandLine == "" ? cause : $"{cause}\ncommand: {Excerpt.Start(CommandLine, MaxCommandLength)}";
        return output == "" ? explanation : $"{explanation}\n{label}: {Excerpt.End(output, MaxOutputLength)}";
    }
}
