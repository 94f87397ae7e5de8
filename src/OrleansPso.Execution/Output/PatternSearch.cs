using System.Diagnostics;
using System.Text.RegularExpressions;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Text;

namespace OrleansPso.Execution.Output;

/// <summary>One pattern's way through the windows of a text.</summary>
internal sealed class PatternSearch(PatternOutput output)
{
    /// <summary>A match of up to this length is found wherever it lies.</summary>
    public const int MaxMatchLength = 32 * 1024;

    private const int LongestBeginning = 200;

    /// <summary>For the whole text; each single search has the pattern's own, shorter limit.</summary>
    private static readonly TimeSpan MaxSearchTime = TimeSpan.FromMinutes(2);

    // Every match's number, or only the last's.
    private readonly List<string> _captured = [];
    private string _beginning = "";
    private long _matches;
    private TimeSpan _spent;

    /// <summary>Where in the window it goes on.</summary>
    public int Position { get; set; }

    public void Advance(ReadOnlySpan<char> window, int startsBefore)
    {
        if (_spent > MaxSearchTime)
        {
            return;
        }

        var started = Stopwatch.GetTimestamp();
        try
        {
            Capture(window, startsBefore);
            _spent += Stopwatch.GetElapsedTime(started);
        }
        catch (RegexMatchTimeoutException)
        {
            _spent = TimeSpan.MaxValue;
        }
    }

    /// <param name="window">The last one, which it has been through.</param>
    /// <param name="place">Names the text in messages.</param>
    public Finding Result(ReadOnlySpan<char> window, string place)
    {
        var fault = _spent > MaxSearchTime ? $"took too long to search {place}. Begin it with fixed text, and avoid nested repetition."
            : _matches == 0 ? $"has no match in {place}."
            : output.TakesAll && _matches > ProblemLimits.ArrayLength ? $"has more matches in {place} than the limit of {Wording.Count(ProblemLimits.ArrayLength)}."
            : null;
        if (fault is not null)
        {
            throw new EvaluationFailedException($"The pattern of output '{output.Name}', {Excerpt.Quote(output.Pattern.ToString())}, {fault}");
        }

        double[] numbers = [.. _captured.Select((text, i) => OutputNumber.Parse(text, output.TakesAll ? $"Match {i + 1} of the output '{output.Name}'" : $"The output '{output.Name}'"))];
        var count = $"{Wording.Count(_matches)} {(_matches == 1 ? "line" : "lines")} matched in {place}{(_matches > 1 && !output.TakesAll ? ", and only the last is used" : "")}";
        return new(output.Name, output.TakesAll ? numbers : numbers[0], count, DescribeLookalike(window, place));
    }

    private static Group NumberIn(Match match) => match.Groups.Values.Skip(1).FirstOrDefault(group => group.Success) ?? match;

    private void Capture(ReadOnlySpan<char> window, int startsBefore)
    {
        // Groups can be had only from a string. For the last match alone, it is enough to copy its surroundings.
        var (last, whole) = ((int?)null, output.TakesAll && _matches <= ProblemLimits.ArrayLength ? window.ToString() : null);
        foreach (var match in output.Pattern.EnumerateMatches(window, Position))
        {
            if (match.Index >= startsBefore)
            {
                break;
            }

            if (match.Length > 0)
            {
                (last, Position, _matches) = (match.Index, match.Index + match.Length, _matches + 1);
                _captured.AddRange(whole is null ? [] : [NumberIn(output.Pattern.Match(whole, match.Index)).Value]);
            }
        }

        if (last is { } index)
        {
            var from = Math.Max(0, index - MaxMatchLength);
            var around = window[from..Math.Min(window.Length, Position + MaxMatchLength)].ToString();
            var number = NumberIn(output.Pattern.Match(around, index - from));
            _beginning = around[(around.AsSpan(0, number.Index).LastIndexOf('\n') + 1)..number.Index];
            if (!output.TakesAll)
            {
                _captured.Clear();
                _captured.Add(number.Value);
            }
        }
    }

    private string? DescribeLookalike(ReadOnlySpan<char> window, string place)
    {
        var later = window[Position..].IndexOf('\n') is var end and >= 0 ? window[(Position + end)..] : [];
        try
        {
            return _beginning.Length > LongestBeginning || Lookalikes.Find(output.TakesAll ? window : later, _beginning, output.Pattern, onlyBroken: output.TakesAll) is not { } line ? null
                : output.TakesAll ? $"The output '{output.Name}' may lack a row: the line {Excerpt.Quote(line)} of {place} begins like those that were read, but doesn't match. (\\S+) would catch it."
                : $"The output '{output.Name}' may be out of date: {Wording.Quote(_captured[0])} was read, but the later line {Excerpt.Quote(line)} of {place} begins alike and doesn't match. (\\S+) would catch it.";
        }
        catch (RegexMatchTimeoutException)
        {
            return null;
        }
    }
}
