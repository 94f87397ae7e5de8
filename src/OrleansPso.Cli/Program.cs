using System.Globalization;
using OrleansPso.Cli;

// Nothing that pso prints or parses may depend on the user's locale.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.InvariantCulture;
Output.UseUtf8();

using var signals = new StopSignals();
return (int)await CommandLine.RunAsync(args, signals);
