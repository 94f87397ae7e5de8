using System.Diagnostics;
using System.Text.RegularExpressions;
using OrleansPso.Problems.Model;

namespace OrleansPso.Problems.Execution.Output;

/// <summary>Finds the last match of each output's pattern in a text of any length, through a sliding window.</summary>
internal sealed class PatternScanner(IReadOnlyList<OutputSpec> outputs) : ITextSink
{
    /// <summary>A match of up to this length is found wherever it lies.</summary>
    public const int MaxMatchLength = 32 * 1024;

    /// <summary>A text of up to this length is searched as a whole.</summary>
    public const int WindowLength = 1024 * 1024;

    /// <summary>For one pattern over the whole text; each single search has the pattern's own, shorter limit.</summary>
    private static readonly TimeSpan MaxSearchTime = TimeSpan.FromMinutes(2);

    private readonly Search[] _searches = [.. outputs.Select(output => new Search(output))];
    private char[] _window = [];
    private int _length;

    public void Append(ReadOnlySpan<char> text)
    {
        while (!text.IsEmpty && _searches.Length > 0)
        {
            if (_length == WindowLength)
            {
                Slide();
            }

            var count = Math.Min(text.Length, WindowLength - _length);
            if (_length + count > _window.Length)
            {
                Array.Resize(ref _window, Math.Min(WindowLength, 2 * (_length + count)));
            }

            text[..count].CopyTo(_window.AsSpan(_length));
            _length += count;
            text = text[count..];
        }
    }

    /// <summary>Adds each output's number to <paramref name="found"/>; <paramref name="place"/> names the text in errors.</summary>
    public void Finish(string place, Dictionary<string, double> found)
    {
        foreach (var search in _searches)
        {
            search.Advance(_window.AsSpan(0, _length), int.MaxValue);
            found.Add(search.Output.Name, search.Result(place));
        }
    }

    private void Slide()
    {
        // A match that starts near the end may be incomplete, so it is left for the next window, with context before it.
        const int Settled = WindowLength - MaxMatchLength;
        const int Dropped = Settled - MaxMatchLength;
        foreach (var search in _searches)
        {
            search.Advance(_window, Settled);
            search.Position = Math.Max(search.Position, Settled) - Dropped;
        }

        _window.AsSpan(Dropped).CopyTo(_window);
        _length -= Dropped;
    }

    private sealed class Search(OutputSpec output)
    {
        private string? _captured;
        private TimeSpan _spent;

        public OutputSpec Output => output;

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

        public double Result(string place)
        {
            var subject = $"The pattern of output '{output.Name}', {Excerpt.Quote(output.Pattern.ToString())},";
            return _spent > MaxSearchTime ? throw new EvaluationFailedException($"{subject} took too long to search {place}. Begin it with fixed text, and avoid nested repetition.")
                : _captured is null ? throw new EvaluationFailedException($"{subject} has no match in {place}.")
                : OutputNumber.Parse(_captured, $"The output '{output.Name}'");
        }

        private void Capture(ReadOnlySpan<char> window, int startsBefore)
        {
            int? last = null;
            foreach (var match in output.Pattern.EnumerateMatches(window, Position))
            {
                if (match.Index >= startsBefore)
                {
                    break;
                }

                if (match.Length > 0)
                {
                    (last, Position) = (match.Index, match.Index + match.Length);
                }
            }

            if (last is { } index)
            {
                // Groups can be had only from a string, so copy the match and its surroundings alone.
                var from = Math.Max(0, index - MaxMatchLength);
                var match = output.Pattern.Match(window[from..Math.Min(window.Length, Position + MaxMatchLength)].ToString(), index - from);
                _captured = (match.Groups.Values.Skip(1).FirstOrDefault(group => group.Success) ?? match).Value;
            }
        }
    }
}
