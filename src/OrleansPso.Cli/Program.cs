using OrleansPso.Cli;

Output.UseUtf8();

using var signals = new StopSignals();
return (int)await CommandLine.RunAsync(args, signals);
