using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using System.Text.Json;
using static OrleansPso.Cli.Tests.ExactAnswers;

namespace OrleansPso.Cli.Tests;

/// <summary>Runs each example as it is shipped, and compares its result with an answer found another way.</summary>
public sealed class ExampleTests
{
    public ExampleTests() => Needs.SlowTests();

    [Fact]
    public async Task Formula_reaches_the_point_where_both_derivatives_vanish()
    {
        var best = await Run("formula");

        Assert.Equal(8, best.Value, 1e-6);
        Assert.Equal(8, best["x"], 1e-2);
        Assert.Equal(6, best["y"], 1e-2);
    }

    [Fact]
    public async Task Python_script_throws_as_far_as_the_closed_form_allows()
    {
        var best = await RunWithPython("python-script");

        var farthest = Enumerable.Range(5, 81).SelectMany(angle => Enumerable.Range(1, 200).Select(step => Throw(angle, 0.005 * step))).Max();
        Assert.Equal(Throw(best["angle"], best["mass"]), best.Value, 1e-2);
        Assert.InRange(best.Value / farthest, 0.995, 1.001);
    }

    [Fact]
    public async Task Ngspice_filter_is_a_Butterworth_filter_by_analysis()
    {
        Needs.Program("ngspice");
        var best = await Run("ngspice-filter");

        // From 1/H(s) = 1 + s C2 (R1 + R2) + s^2 R1 R2 C1 C2.
        var (r1, r2, c1, c2) = (best["r1"], best["r2"], 22e-9, 10e-9);
        var timeConstant = Math.Sqrt(r1 * r2 * c1 * c2);
        Assert.Equal(1000, 1 / (2 * Math.PI * timeConstant), 0.5);
        Assert.Equal(Math.Sqrt(0.5), timeConstant / (c2 * (r1 + r2)), 5e-4);
        Assert.Equal(7861, r1, 60.0);
    }

    [Fact]
    public async Task Calculix_bracket_is_the_fully_stressed_design_that_statics_gives()
    {
        Needs.Program("ccx");

        var best = await Run("calculix-bracket");

        var height = best["height"];
        Assert.InRange(20e3 * 1000 / height / best["strut"], 159.5, 160.001);
        Assert.InRange(20e3 * double.Hypot(1000, height) / height / best["tie"], 159.5, 160.001);
        Assert.Equal(7.85e-6 * 20e3 / 160 * 2 * Math.Sqrt(2) * 1000, best.Value, 1e-3);
    }

    [Fact]
    public async Task Ngspice_fit_recovers_the_coil_that_made_the_data()
    {
        Needs.Program("ngspice");

        var best = await Run("ngspice-fit");

        Assert.Equal(0.047, best["henries"], 2e-4);
        Assert.Equal(68, best["ohms"], 1.0);
        Assert.Equal(StepResponseError(best["henries"], best["ohms"]), best.Value, 1e-4);
        Assert.True(best.Value <= StepResponseError(0.047, 68));
    }

    [Fact]
    public async Task Scikit_learn_model_is_as_good_as_the_best_of_a_grid()
    {
        Needs.PythonModule("sklearn");
        var best = await RunWithPython("scikit-learn");

        var scores = (await Python(
            $$"""
            from model import score
            print(score(**{"neighbors": 1, "c": 1, "gamma": 1, **{{best.Variables}}})["value"])
            print(max(score("neighbors", k, 1, 1)["value"] for k in (1, 3, 7, 15, 31, 63)))
            print(max(score("svm", 1, 10.0**c, 10.0**g)["value"] for c in range(-2, 4) for g in range(-4, 1)))
            """,
            "scikit-learn")).Split('\n').Select(line => double.Parse(line, CultureInfo.InvariantCulture)).ToList();

        Assert.Equal(scores[0], best.Value, 1e-12);
        Assert.InRange(best.Value, scores.Skip(1).Max(), 1);
        Assert.False(best.Variables.TryGetProperty("neighbors", out _) && best.Variables.TryGetProperty("gamma", out _));
    }

    [Fact]
    public async Task Yagi_front_runs_from_a_perfect_match_to_more_gain_than_a_textbook_design()
    {
        Needs.Program("nec2c");
        using var folder = new TempFolder();

        var shown = (await Pso.RunAsync(folder.Path, "run", Repository.PathOf("examples/yagi-antenna/problem.toml"))).Expect().Stdout;
        var front = (await Pso.RunAsync(folder.Path, "export", "problem", "--front", "--format", "jsonl")).Expect().JsonLines();

        // A Yagi of three elements has about 9 dBi, and a lone dipole 2.15.
        Assert.InRange(front[0].Number("outputs.gain"), 9.2, 10.2);
        Assert.InRange(front[^1].Number("outputs.swr"), 1, 1.1);
        Assert.All(front, row => Assert.Equal(StandingWaveRatio(new(row.Number("outputs.resistance"), row.Number("outputs.reactance"))), row.Number("outputs.swr"), 1e-9));
        Assert.Equal(front.Select(row => row.Number("outputs.swr")).OrderDescending(), front.Select(row => row.Number("outputs.swr")));
        Assert.Matches($@"(?s)front has {front.Count} designs.*best gain +best swr +balanced", shown);

        static double StandingWaveRatio(Complex load) => (1 + ((load - 50) / (load + 50)).Magnitude) / (1 - ((load - 50) / (load + 50)).Magnitude);
    }

    [Fact]
    public async Task Inventory_answer_holds_in_a_thousand_further_years()
    {
        var best = await RunWithPython("inventory");

        var means = (await Python(
            $"""
            import os, shop
            years = [os.environ.update(PSO_SEED=str(seed)) or shop.year(**{best.Variables}) for seed in range(1000)]
            print(*(sum(year[name] for year in years) / 1000 for name in ("cost", "service")))
            """,
            "inventory")).Split(' ').Select(mean => double.Parse(mean, CultureInfo.InvariantCulture)).ToList();

        Assert.InRange(means[1], 0.95, 0.975);
        Assert.Equal(means[0], best.Value, 0.01 * means[0]);
    }

    [Fact]
    public async Task Pressure_vessel_is_feasible_and_within_one_percent_of_the_optimum()
    {
        var best = await Run("pressure-vessel");

        var radius = best["radius"];
        Assert.InRange(best.Value, 6059.7, 6059.714 * 1.01);
        Assert.True(best["shell"] >= (0.0193 * radius) - 1e-9 && best["head"] >= (0.00954 * radius) - 1e-9);
        Assert.True(Math.PI * radius * radius * (best["length"] + (4 * radius / 3)) >= 1_296_000 - 1e-3);
    }

    [Fact]
    public async Task Travelling_salesman_finds_the_tour_that_dynamic_programming_proves_shortest()
    {
        var best = await RunWithPython("travelling-salesman");

        var towns = ReadPairs("travelling-salesman/towns.csv").Select(town => new Complex(town.First, town.Second)).ToArray();
        Assert.Equal(Enumerable.Range(0, towns.Length), best.Variables.GetProperty("tour").EnumerateArray().Select(town => town.GetInt32()).Order());
        Assert.Equal(ShortestTour(towns), best.Value, 1e-9);
    }

    [Fact]
    public async Task Home_battery_finds_what_trying_every_design_finds()
    {
        const string TryEveryDesign = """
            import house, itertools
            designs = itertools.product(range(4, 22), [2.5 * i for i in range(7)], house.AZIMUTHS, [False, True])
            years = (house.simulate(*design) for design in designs)
            print(min(year["equipment"] + year["bill"] for year in years if year["self_sufficiency"] >= 0.6))
            """;
        var cheapest = double.Parse(await Python(TryEveryDesign), CultureInfo.InvariantCulture);

        Assert.InRange((await RunWithPython("home-battery")).Value, cheapest, cheapest * 1.01);
    }

    [Fact]
    public async Task Calibration_recovers_the_parameters_that_made_the_data()
    {
        var best = await RunWithPython("calibration");

        Assert.Equal(180, best["stiffness"], 1.0);
        Assert.Equal(1.3, best["damping"], 0.05);
        Assert.Equal(25, best["pull"], 0.5);
        Assert.Equal(RingdownError(best["stiffness"], best["damping"], best["pull"]), best.Value, 1e-4);
        Assert.True(best.Value <= RingdownError(180, 1.3, 25));
    }

    [Fact]
    public async Task Dotnet_assembly_hangs_aluminium_bars_at_45_degrees()
    {
        var best = await Run("dotnet-assembly");

        Assert.Equal("aluminium", best.Variables.GetProperty("metal").GetString());
        Assert.InRange(best.Value, 3.6 - 1e-6, 3.6 * 1.005);
        Assert.Equal(1, best["height"], 0.11);
    }

    /// <summary>Puts the interpreter itself first on PATH: the shim of a version manager takes ten times as long to start.</summary>
    private static async Task<Best> RunWithPython(string example) =>
        await Run(example, Path.GetDirectoryName(await Python("import sys; print(sys.executable)")) + Path.PathSeparator);

    private static async Task<Best> Run(string example, string pathPrefix = "")
    {
        using var folder = new TempFolder();
        Dictionary<string, string?> environment = new() { ["PATH"] = pathPrefix + Environment.GetEnvironmentVariable("PATH") };
        var summary = (await Pso.RunAsync(folder.Path, environment, "run", Repository.PathOf($"examples/{example}/problem.toml"), "--json")).Expect().Json();

        var best = summary.GetProperty("best");
        Assert.Equal(0, summary.GetProperty("failed").GetInt32());
        Assert.True(best.GetProperty("feasible").GetBoolean());
        return new Best(best.GetProperty("value").GetDouble(), best.GetProperty("variables"));
    }

    private static async Task<string> Python(string script, string example = "home-battery")
    {
        var start = new ProcessStartInfo(Needs.Program("python3"), ["-B", "-c", script])
        {
            WorkingDirectory = Repository.PathOf($"examples/{example}"),
            RedirectStandardOutput = true,
        };
        using var python = Process.Start(start)!;
        return (await python.StandardOutput.ReadToEndAsync()).Trim();
    }

    private sealed record Best(double Value, JsonElement Variables)
    {
        public double this[string name] => Variables.GetProperty(name).GetDouble();
    }
}
