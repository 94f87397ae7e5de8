namespace OrleansPso.Problems.Text;

/// <summary>Our own keys and words mean the same in any letter case, and with '-', '_' or a space between their parts.</summary>
internal static class Spelling
{
    public static bool Same(string one, string other) => string.Equals(Plain(one), Plain(other), StringComparison.OrdinalIgnoreCase);

    private static string Plain(string word) => word.Trim().Replace('_', '-').Replace(' ', '-');
}
