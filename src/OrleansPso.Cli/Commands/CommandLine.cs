using System.CommandLine;
using System.CommandLine.Invocation;
using System.Net.Sockets;
using OrleansPso.Cli.Parsing;
using OrleansPso.Cli.Terminal;
using OrleansPso.Client;
using OrleansPso.Execution.Processes;
using OrleansPso.Problems;
using OrleansPso.Storage;

namespace OrleansPso.Cli.Commands;

/// <summary>Parses the arguments, runs the command they name, and turns whatever it throws into a message and an exit code.</summary>
internal static class CommandLine
{
    private const string Description = """
        Optimizes a simulator, script or formula with a particle swarm, on one machine or a cluster.
        To begin: pso init, then pso run problem.toml

        Exit codes: 0 done, 1 failed, 2 bad input or usage, 3 no feasible point, 130 interrupted.
        """;

    public static RootCommand CreateRoot() => new(Description)
    {
        new InitCommand(), new CheckCommand(), new RunCommand(), new ResumeCommand(),
        new ListCommand(), new StatusCommand(), new WatchCommand(), new CancelCommand(), new DeleteCommand(),
        new ExportCommand(), new ExplainCommand(), new ReportCommand(), new ServeCommand(), new SiloCommand(),
        Inputs.Store, Inputs.Cluster, Inputs.Verbose,
    };

    public static async Task<ExitCode> RunAsync(string[] arguments, StopSignals signals)
    {
        var given = Parse(arguments.Length == 0 ? ["--help"] : arguments);
        if (given.Action is ParseErrorAction)
        {
            Output.Tell(UsageErrors.Describe(given));
            return ExitCode.BadInput;
        }

        if (given.CommandResult.Command is not PsoCommand command || given.Action != command.Action)
        {
            return (ExitCode)given.Invoke();
        }

        try
        {
            return await command.RunAsync(given, signals);
        }
        catch (Exception) when (signals.Stop.IsCancellationRequested && !given.GetValue(Inputs.Verbose))
        {
            return ExitCode.Interrupted;
        }
        catch (Exception error)
        {
            var (code, message) = Explain(error);
            Output.Tell(given.GetValue(Inputs.Verbose) ? $"{message}\n{error}" : message);
            return signals.Stop.IsCancellationRequested ? ExitCode.Interrupted : code;
        }
    }

    private static ParseResult Parse(string[] arguments)
    {
        // Without response files, a name or a path may begin with '@'.
        var given = CreateRoot().Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });

        // In `pso run --slurm problem.toml`, the file is taken for the options.
        var slurm = Array.IndexOf(arguments, Inputs.Slurm.Name);
        return given.Errors.Count > 0 && slurm >= 0 && slurm < arguments.Length - 1 && Parse([.. arguments[..slurm], .. arguments[(slurm + 1)..]]).Errors.Count == 0
            ? CreateRoot().Parse([.. arguments[..slurm], .. arguments[(slurm + 1)..], Inputs.Slurm.Name], given.Configuration)
            : given;
    }

    private static (ExitCode Code, string Message) Explain(Exception error) => error switch
    {
        ProblemException => (ExitCode.BadInput, error.Message),
        UsageException or RunException or RunExistsException => (ExitCode.BadInput, $"error: {error.Message}"),
        StoreException or ObjectiveUnavailableException or IOException or UnauthorizedAccessException or SocketException =>
            (ExitCode.Failed, $"error: {error.Message}"),
        _ => (ExitCode.Failed, $"error: {error.Message.Split('\n')[0].TrimEnd()} ({error.GetType().Name}; --verbose shows more)"),
    };
}
