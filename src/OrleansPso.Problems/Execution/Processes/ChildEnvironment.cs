using System.Collections;
using OrleansPso.Problems.Execution.Families.Unix;

namespace OrleansPso.Problems.Execution.Processes;

/// <summary>What an objective inherits from this process's environment.</summary>
internal static class ChildEnvironment
{
    private static readonly string[] Secrets = ["PSO_CLUSTER", "PSO_TOKEN", "PGPASSWORD"];

    public static Dictionary<string, string> For(Launch launch)
    {
        var environment = new Dictionary<string, string>(OperatingSystem.IsWindows() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal);
        foreach (DictionaryEntry variable in Environment.GetEnvironmentVariables())
        {
            environment[(string)variable.Key] = (string)variable.Value!;
        }

        if (!OperatingSystem.IsWindows())
        {
            (environment["PWD"], environment[FamilyMarks.Variable]) = (launch.Directory, FamilyMarks.Next());
            UseDecimalPoint(environment);
        }

        foreach (var name in Secrets.Concat(launch.Withheld))
        {
            environment.Remove(name);
        }

        foreach (var (name, value) in launch.Environment)
        {
            environment[name] = value;
        }

        return environment;
    }

    /// <summary>Keeps awk, printf and the like from reading and writing 1,5 under a German locale.</summary>
    private static void UseDecimalPoint(Dictionary<string, string> environment)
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
