using System.CommandLine;

namespace OrleansPso.Benchmarks;

/// <summary>One subcommand of the benchmark program. Every implementation in this assembly is offered.</summary>
internal interface IBenchmark
{
    Command CreateCommand();
}
