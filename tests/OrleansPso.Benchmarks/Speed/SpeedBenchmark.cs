using System.CommandLine;

namespace OrleansPso.Benchmarks;

internal sealed class SpeedBenchmark : IBenchmark
{
    public Command CreateCommand()
    {
        var command = new Command("speed", "Evaluations per second beside the peers, on a 30-D sphere with 40 classic particles.");
        command.SetAction(async (_, _) => Rate.PrintTable([.. LibraryRates.Measure(), .. await RunRates.MeasureAsync()]));
        return command;
    }
}
