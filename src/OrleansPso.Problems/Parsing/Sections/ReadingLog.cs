using OrleansPso.Problems.Files;
using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Parsing.Sections;

/// <summary>What reading a problem had to decide or found doubtful.</summary>
internal sealed class ReadingLog
{
    private readonly List<string> _notices = [];
    private readonly List<string> _pins = [];

    /// <summary>Sentences for the user.</summary>
    public IReadOnlyList<string> Notices => [.. _notices.Distinct()];

    /// <summary>Overrides that make every later reading decide the same.</summary>
    public IReadOnlyList<string> Pins => _pins;

    public void Notice(FormattableString text) => _notices.Add(FormattableString.Invariant(text));

    public void Pin(FormattableString assignment) => _pins.Add(FormattableString.Invariant(assignment));

    public void NoteEncoding(ProblemFile file)
    {
        if (TextDecoder.DescribeGuess(file.Path, file.Content) is { } guess)
        {
            _notices.Add(guess);
        }
    }
}
