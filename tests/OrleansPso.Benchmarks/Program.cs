using System.CommandLine;
using System.Globalization;
using OrleansPso.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

// The clusters that the benchmarks start are those of the slow tests.
Environment.SetEnvironmentVariable("PSO_SLOW_TESTS", "1");

var root = new RootCommand("Measures OrleansPso. docs/benchmarks.md holds the current figures.");
var commands = typeof(IBenchmark).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(type => ((IBenchmark)Activator.CreateInstance(type)!).CreateCommand())
    .OrderBy(command => command.Name, StringComparer.Ordinal);
foreach (var command in commands)
{
    root.Add(command);
}

return await root.Parse(args).InvokeAsync();
