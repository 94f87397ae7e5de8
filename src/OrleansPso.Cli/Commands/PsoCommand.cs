using System.CommandLine;
using OrleansPso.Cli.Terminal;

namespace OrleansPso.Cli.Commands;

/// <summary>A command of <c>pso</c>. It reports what goes wrong by throwing; <see cref="CommandLine"/> words it and picks the exit code.</summary>
internal abstract class PsoCommand : Command
{
    protected PsoCommand(string name, string description, params Symbol[] inputs)
        : base(name, description)
    {
        foreach (var argument in inputs.OfType<Argument>())
        {
            Arguments.Add(argument);
        }

        foreach (var option in inputs.OfType<Option>())
        {
            Options.Add(option);
        }

        // Tells the parser that this command is complete without a subcommand.
        SetAction(_ => { });
    }

    public abstract Task<ExitCode> RunAsync(ParseResult given, StopSignals signals);
}
