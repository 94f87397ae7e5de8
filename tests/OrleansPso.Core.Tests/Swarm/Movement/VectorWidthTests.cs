using System.Diagnostics;
using System.Numerics;
using System.Runtime.Intrinsics;
using OrleansPso.Core.Space;
using OrleansPso.Core.TestFunctions;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class VectorWidthTests
{
    private const string ReportVariable = "PSO_TEST_WIDTH_REPORT";

    [Fact]
    public async Task Every_vector_width_gives_the_same_bits()
    {
        // A width is fixed when a process starts, so this test starts itself again with each of the others, to report its results.
        if (Environment.GetEnvironmentVariable(ReportVariable) is { } report)
        {
            await File.WriteAllLinesAsync(report, [$"{Widest()} {Used()}", .. Results()]);
            return;
        }

        var expected = Results().ToArray();
        (string Setting, int Value, int Bits)[] widths = [("DOTNET_EnableAVX512", 0, 256), ("DOTNET_EnableAVX2", 0, 128), ("DOTNET_EnableHWIntrinsic", 0, 0)];
        foreach (var (setting, value, bits) in widths.Where(width => width.Bits <= Widest()))
        {
            var lines = await RunWithAsync(setting, value);

            Assert.Equal($"{bits} {bits}", lines[0]);
            Assert.Equal(expected, lines[1..]);
        }
    }

    private static int Widest() => Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : Vector128.IsHardwareAccelerated ? 128 : 0;

    private static int Used() => Vector.IsHardwareAccelerated ? 8 * Vector<byte>.Count : 0;

    private static IEnumerable<string> Results()
    {
        foreach (var method in AllMethods)
        {
            yield return Result(new() { Method = method, Particles = 12 }, "rosenbrock", 11, evaluations: 180);
        }

        foreach (var boundary in Enum.GetValues<Boundary>())
        {
            yield return Result(Classic with { Boundary = boundary, Inertia = 1.2, MaxVelocity = 3 }, "sphere", 30, evaluations: 400);
        }

        foreach (var function in BuiltInFunctions.Names.Concat(Enumerable.Range(1, 24).Select(number => $"bbob:{number}:1")))
        {
            yield return Result(Classic, function, function == "peaks" ? 2 : 19, evaluations: 60);
        }
    }

    private static string Result(SwarmOptions swarm, string function, int dimensions, int evaluations)
    {
        var (_, history) = Run(Box(dimensions), Options(evaluations) with { Swarm = swarm }, BuiltInFunctions.Create(function, dimensions).Evaluate);
        return $"{swarm.Method} {swarm.Boundary} {function} {Fingerprint.Of([.. history.SelectMany(sample => sample.Point.Append(sample.Value))])}";
    }

    private static async Task<string[]> RunWithAsync(string setting, int value)
    {
        using var folder = new TempFolder();
        var program = Path.ChangeExtension(typeof(VectorWidthTests).Assembly.Location, OperatingSystem.IsWindows() ? "exe" : null);
        var start = new ProcessStartInfo(program, ["-class", typeof(VectorWidthTests).FullName!])
        {
            RedirectStandardOutput = true,
            Environment = { [setting] = $"{value}", [ReportVariable] = folder.PathOf("report") },
        };
        using var process = Process.Start(start)!;
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, output);
        return await File.ReadAllLinesAsync(folder.PathOf("report"));
    }
}
