using System.Text.Json;

namespace OrleansPso.Core.Settings;

/// <summary>The words for the members of an enum in problem files and results: <c>LatinHypercube</c> is "latin-hypercube".</summary>
internal static class Keyword
{
    public static string Of<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static IReadOnlyList<string> All<T>()
        where T : struct, Enum => Array.ConvertAll(Enum.GetValues<T>(), Of);

    /// <summary>The member that a word names, in any letter case, or null.</summary>
    public static T? Parse<T>(string word)
        where T : struct, Enum =>
        Enum.GetValues<T>().Cast<T?>().FirstOrDefault(value => Of(value!.Value).Equals(word, StringComparison.OrdinalIgnoreCase));
}
