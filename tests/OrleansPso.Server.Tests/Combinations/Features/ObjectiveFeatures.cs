namespace OrleansPso.Server.Tests;

/// <summary>What the program prints, and what is made of that.</summary>
internal static class ObjectiveFeatures
{
    public static Feature[] All { get; } =
    [
        new("maximize", 0.3, (draw, _) => draw.IsMaximized = true) { Main = "maximize" },
        new("several goals", 0.3, AddGoals) { Main = "several goals" },
        new("residuals", 0.2, AddResiduals) { Main = "residuals" },
        new("formula as value", 0.5, AddFormula) { Suits = draw => draw.Goals.Count == 0 },
        new("given value", 1, AddGivenValue) { Suits = draw => draw.Goals.Count == 0 },
        new("ties", 0.15, RoundOutputs),
        new("noise", 0.35, AddNoise) { Main = "noise" },
        new("failing region", 0.3, AddFailingRegion) { Main = "failures", Occurred = run => run.Program.HasFailed },
        new("random failures", 0.35, AddRandomFailures) { Main = "failures", Suits = draw => draw.IsNoisy, Occurred = run => run.Program.HasFailed },
        new("noise without a seed", 0.3, IgnoreSeed) { Suits = draw => draw.IsNoisy },
        new("outage", 0.12, AddOutage) { Occurred = run => run.Summary.Record.Progress.Retracted > 0 },
    ];

    /// <summary>From 0 to about 1, with its least at a random place. Some have ripples.</summary>
    public static Func<double[], double> Bowl(Random random)
    {
        var phase = random.NextDouble();
        var ripple = random.Pick(0, 0, 0.05);
        return shares => shares.Select((share, i) => share - ((phase + (0.37 * i)) % 1)).Average(offset => (offset * offset) + (ripple * (1 - Math.Cos(20 * offset))));
    }

    private static void AddOutput(ProblemDraw draw, Random random, string name, bool isMaximized)
    {
        var bowl = Bowl(random);
        var sign = isMaximized ? -1 : 1;
        draw.Outputs[name] = shares => [sign * bowl(shares)];
    }

    private static void SetOneGoal(ProblemDraw draw, Func<NamedNumbers, double> value)
    {
        draw.Goals.Add(new("value", draw.IsMaximized, value));
        if (draw.IsMaximized)
        {
            draw.Set("", "goal = 'maximize'");
        }
    }

    private static void AddGivenValue(ProblemDraw draw, Random random)
    {
        AddOutput(draw, random, "value", draw.IsMaximized);
        SetOneGoal(draw, outputs => outputs["value"][0]);
    }

    private static void AddFormula(ProblemDraw draw, Random random)
    {
        // The program's own "value" must then be ignored.
        AddOutput(draw, random, random.Pick("value", "spare"), draw.IsMaximized);
        AddOutput(draw, random, "loss", draw.IsMaximized);
        draw.Set("objective", "value = '2 * loss + 0.01'");
        SetOneGoal(draw, outputs => (2 * outputs["loss"][0]) + 0.01);
    }

    private static void AddResiduals(ProblemDraw draw, Random random)
    {
        double[] observed = [0.1, 0.5, 0.3, 0.8];
        var bend = random.NextDouble();
        draw.Outputs["model"] = shares => [.. observed.Select((_, i) => shares[i % shares.Length] + (bend * shares[^1] * shares[0] / (i + 1)))];
        draw.Set("objective", "residuals = 'model - [0.1, 0.5, 0.3, 0.8]'");
        if (draw.Goals.Count == 0)
        {
            SetOneGoal(draw, outputs => outputs["model"].Zip(observed, (model, seen) => (model - seen) * (model - seen)).Sum());
        }
    }

    private static void AddGoals(ProblemDraw draw, Random random)
    {
        // The last is a derived value.
        var count = random.Pick(2, 2, 3);
        for (var i = 1; i <= count; i++)
        {
            var output = $"part{i}";
            var isMaximized = draw.IsMaximized && (i == 1 || random.Chance(0.5));
            AddOutput(draw, random, output, isMaximized);
            var goal = i < count ? new DrawnGoal(output, isMaximized, outputs => outputs[output][0]) : new("cost", isMaximized, outputs => 4 * outputs[output][0]);
            draw.Goals.Add(goal);
            draw.Set("goals", $"{goal.Name} = '{(isMaximized ? "maximize" : "minimize")}'");
        }

        draw.Set("derived", $"cost = '4 * part{count}'");
    }

    private static void RoundOutputs(ProblemDraw draw, Random random)
    {
        var digits = random.Pick(1, 2);
        foreach (var (name, exact) in draw.Outputs.ToList())
        {
            draw.Outputs[name] = shares => Array.ConvertAll(exact(shares), number => Math.Round(number, digits));
        }
    }

    private static void AddNoise(ProblemDraw draw, Random random)
    {
        draw.IsNoisy = true;
        draw.Noise = random.Pick(0, 0.002, 0.02, 0.02, 0.02, 0.2);
        draw.Set("objective", "noisy = true");
    }

    private static void IgnoreSeed(ProblemDraw draw, Random random)
    {
        draw.IgnoresSeed = true;
        draw.IsRepeatable = false;
    }

    /// <summary>Some are too short to be noticed, so their failures count.</summary>
    private static void AddOutage(ProblemDraw draw, Random random)
    {
        draw.Outage.UnionWith(Enumerable.Range(random.Next(draw.Budget), random.Next(6, 15) + (draw.Slots / 2)));
        draw.IsRepeatable = false;
    }

    private static void AddFailingRegion(ProblemDraw draw, Random random)
    {
        var edge = random.Pick(0.15, 0.5, 0.7, 0.9);
        draw.Failures.Add((shares, _) => shares[0] > edge);
    }

    private static void AddRandomFailures(ProblemDraw draw, Random random)
    {
        var chance = random.Pick(0.05, 0.2, 0.5);
        draw.Failures.Add((_, own) => own.Chance(chance));
    }
}
