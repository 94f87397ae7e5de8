using System.Text.Json.Nodes;
using OrleansPso.Execution.Assemblies;
using OrleansPso.Execution.Output;
using OrleansPso.Execution.Processes;
using OrleansPso.Problems.Model;

namespace OrleansPso.Execution.Workers;

/// <summary>A user's assembly or Python function, for which pso brings the worker. That marks its answers, and first says whether the code has loaded.</summary>
/// <param name="Name">What the user calls the code.</param>
/// <param name="Prepare">Turns the problem's launch into the worker's.</param>
internal sealed record HostedCode(string Name, Func<Invocation, Invocation> Prepare)
{
    /// <summary>Granted on top of the problem's timeout, which is meant for an evaluation and not for starting a runtime.</summary>
    private static readonly TimeSpan TimeToLoad = TimeSpan.FromMinutes(1);

    /// <summary>Null for a worker of the user's own.</summary>
    public static HostedCode? Of(ObjectiveSpec spec) => spec.Kind switch
    {
        ObjectiveKind.Assembly => new($"{spec.Assembly} {spec.Type}".TrimEnd(), invocation => AssemblyWorker.Prepare(invocation, spec)),
        ObjectiveKind.Python => new($"{spec.Steps[0][^2]}:{spec.Steps[0][^1]}", PreparePython),
        _ => null,
    };

    /// <exception cref="ObjectiveUnavailableException">The code has no usable objective.</exception>
    public void AwaitLoaded(Worker worker, TimeSpan? timeout, CancellationToken cancellation)
    {
        if (JsonNode.Parse(worker.AwaitAnswer(new Deadline(timeout + TimeToLoad, cancellation)))!["error"] is { } error)
        {
            throw new ObjectiveUnavailableException($"Can't load {Name}: {Excerpt.Start(error.ToString().Trim(), 2000)}");
        }
    }

    /// <summary>Without the answers. The end of a long one may be all that is left of stdout.</summary>
    public Transcript AsUserSeesIt(Transcript transcript) => transcript with
    {
        CommandLine = Name,
        Stdout = string.Join('\n', transcript.Stdout.Split('\n')
            .Where((line, i) => line != "" && !line.StartsWith(AssemblyProgram.AnswerMarker, StringComparison.Ordinal) && !(i == 0 && line is ['.', '.', '.', .., '}']))),
    };

    private static Invocation PreparePython(Invocation invocation)
    {
        const string Script = "pso_worker.py";
        using (var file = File.Create(Path.Combine(invocation.Directory, Script)))
        {
            using var source = typeof(HostedCode).Assembly.GetManifestResourceStream(Script)!;
            source.CopyTo(file);
        }

        return invocation with { Arguments = [.. invocation.Arguments.SkipLast(2), Script, AssemblyProgram.AnswerMarker, .. invocation.Arguments.TakeLast(2)] };
    }
}
