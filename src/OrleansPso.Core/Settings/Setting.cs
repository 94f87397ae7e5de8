namespace OrleansPso.Core.Settings;

/// <summary>Refuses a setting with an <see cref="ArgumentException"/> that names it by its key in a problem file.</summary>
internal static class Setting
{
    private const string KeyEntry = "setting";

    /// <summary>The key that a refusal is about, such as "swarm.particles", by which a problem file finds the line.</summary>
    public static string? KeyOf(ArgumentException refusal) => refusal.Data[KeyEntry] as string;

    public static void Require(bool condition, string key, FormattableString cause)
    {
        if (!condition)
        {
            throw new ArgumentException($"{key} {FormattableString.Invariant(cause)}.") { Data = { [KeyEntry] = key } };
        }
    }

    public static double InRange(string key, double value, double min, double max)
    {
        Require(value >= min && value <= max, key, $"must be from {min} to {max}, but is {value}");
        return value;
    }

    public static double Positive(string key, double value, double max)
    {
        Require(value > 0 && value <= max, key, $"must be above 0 and at most {max}, but is {value}");
        return value;
    }

    public static T Defined<T>(string key, T value)
        where T : struct, Enum
    {
        Require(Enum.IsDefined(value), key, $"must be one of {string.Join(", ", Keyword.All<T>())}, but is {value}");
        return value;
    }
}
