using System.Collections;
using OrleansPso.Execution.Families.Unix;

namespace OrleansPso.Execution.Processes;

/// <summary>What an objective inherits from this process's environment.</summary>
internal static class ChildEnvironment
{
    private const int MillisecondsRemembered = 100;

    private static readonly string[] Secrets = ["PSO_CLUSTER", "PSO_TOKEN", "PGPASSWORD"];

    private static readonly StringComparer Names = OperatingSystem.IsWindows() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    private static (string Name, string Entry)[] s_inherited = [];
    private static long s_readAt = long.MinValue;

    /// <summary>Each variable as <c>NAME=value</c>.</summary>
    public static List<string> For(Invocation invocation)
    {
        // Reading it anew for every launch would be a tenth of its cost.
        if (Volatile.Read(ref s_readAt) < Environment.TickCount64 - MillisecondsRemembered)
        {
            s_inherited = [.. ReadInherited().Select(variable => (variable.Key, $"{variable.Key}={variable.Value}"))];
            Volatile.Write(ref s_readAt, Environment.TickCount64);
        }

        var own = new Dictionary<string, string>(Names);
        if (!OperatingSystem.IsWindows())
        {
            (own["PWD"], own[FamilyMarks.Variable]) = (invocation.Directory, FamilyMarks.Next());
        }

        foreach (var (name, value) in invocation.Environment)
        {
            own[name] = value;
        }

        return
        [
            .. s_inherited.Where(variable => !own.ContainsKey(variable.Name) && !invocation.Withheld.Contains(variable.Name)).Select(variable => variable.Entry),
            .. own.Where(variable => !invocation.Withheld.Contains(variable.Key)).Select(variable => $"{variable.Key}={variable.Value}"),
        ];
    }

    public static string? ValueOf(string name, Invocation invocation) =>
        invocation.Environment.FirstOrDefault(variable => Names.Equals(variable.Key, name)).Value ?? Environment.GetEnvironmentVariable(name);

    private static Dictionary<string, string> ReadInherited()
    {
        var environment = new Dictionary<string, string>(Names);
        foreach (DictionaryEntry variable in Environment.GetEnvironmentVariables())
        {
            environment[(string)variable.Key] = (string)variable.Value!;
        }

        Array.ForEach(Secrets, secret => environment.Remove(secret));
        if (!OperatingSystem.IsWindows())
        {
            UseDecimalPoint(environment);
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
