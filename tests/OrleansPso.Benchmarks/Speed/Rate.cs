namespace OrleansPso.Benchmarks;

/// <summary>A row of the speed table.</summary>
/// <param name="Path">What was measured.</param>
/// <param name="PerSecond">Evaluations per second, or null if it could not be run here.</param>
/// <param name="Peer">The row that it is compared with.</param>
internal sealed record Rate(string Path, double? PerSecond, Rate? Peer = null)
{
    public static void PrintTable(IEnumerable<Rate> rates)
    {
        Console.WriteLine("| path | evaluations/s | against its peer |");
        Console.WriteLine("|---|--:|---|");
        foreach (var rate in rates)
        {
            var ratio = rate.PerSecond / rate.Peer?.PerSecond is { } times ? $"{times:F1} × {rate.Peer!.Path}" : "";
            Console.WriteLine($"| {rate.Path} | {(rate.PerSecond is { } perSecond ? $"{perSecond:N0}" : "not run")} | {ratio} |");
        }
    }
}
