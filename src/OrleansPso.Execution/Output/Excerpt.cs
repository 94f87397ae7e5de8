using System.Text;

namespace OrleansPso.Execution.Output;

/// <summary>Bounded pieces of a program's output that any database, terminal or page can take.</summary>
internal static class Excerpt
{
    public static string Quote(ReadOnlySpan<char> text) => $"'{Start(text, 80)}'";

    public static string Start(ReadOnlySpan<char> text, int length) => text.Length <= length ? Printable(text) : Printable(text[..length]) + "...";

    public static string End(ReadOnlySpan<char> text, int length) => text.Length <= length ? Printable(text) : "..." + Printable(text[^length..]);

    private static string Printable(ReadOnlySpan<char> text)
    {
        // Going by runes also replaces the half of a surrogate pair that a cut leaves.
        var printable = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            printable.Append(Rune.IsControl(rune) && rune.Value is not ('\n' or '\t') ? Rune.ReplacementChar : rune);
        }

        return printable.ToString();
    }
}
