namespace OrleansPso.Problems.Execution.Processes;

/// <summary>What an objective inherits from this process's environment.</summary>
internal static class ChildEnvironment
{
    private static readonly string[] Secrets = ["PSO_CLUSTER", "PSO_TOKEN", "PGPASSWORD"];

    public static void Prepare(IDictionary<string, string?> inherited, Launch launch)
    {
        foreach (var secret in Secrets)
        {
            inherited.Remove(secret);
        }

        if (!OperatingSystem.IsWindows())
        {
            inherited["PWD"] = launch.Directory;
            UseDecimalPoint(inherited);
        }

        foreach (var (name, value) in launch.Environment)
        {
            inherited[name] = value;
        }
    }

    /// <summary>Keeps awk, printf and the like from reading and writing 1,5 under a German locale.</summary>
    private static void UseDecimalPoint(IDictionary<string, string?> environment)
    {
        // LC_ALL would override LC_NUMERIC. LANG alone means the same for every other category.
        if (environment.TryGetValue("LC_ALL", out var locale) && !string.IsNullOrEmpty(locale))
        {
            foreach (var category in environment.Keys.Where(name => name.StartsWith("LC_", StringComparison.Ordinal)).ToList())
            {
                environment.Remove(category);
            }

            environment["LANG"] = locale;
        }

        environment["LC_NUMERIC"] = "C";
    }
}
