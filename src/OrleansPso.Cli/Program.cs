using OrleansPso.Cli.Commands;
using OrleansPso.Cli.Terminal;
using OrleansPso.Execution.Assemblies;

if (args is [AssemblyProgram.PsoOption, _, _])
{
    AssemblyProgram.Serve(args[1..]);
    return 0;
}

// Before the console is touched, since that is when .NET decides which signals it handles.
using var signals = new StopSignals(TimeProvider.System);
Output.UseUtf8();
return (int)await CommandLine.RunAsync(args, signals);
