using OrleansPso.Problems.Model;

namespace OrleansPso.Execution.Output;

/// <summary>Finds the matches of each output's pattern in a text of any length, through a sliding window.</summary>
internal sealed class PatternScanner(IReadOnlyList<PatternOutput> outputs) : IOutputScanner
{
    /// <summary>A text of up to this length is searched as a whole.</summary>
    public const int WindowLength = 1024 * 1024;

    private readonly PatternSearch[] _searches = [.. outputs.Select(output => new PatternSearch(output))];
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

    public IEnumerable<Finding> Finish(string place) => Array.ConvertAll(_searches, search =>
    {
        search.Advance(_window.AsSpan(0, _length), int.MaxValue);
        return search.Result(_window.AsSpan(0, _length), place);
    });

    private void Slide()
    {
        // A match that starts near the end may be incomplete, so it is left for the next window, with context before it.
        const int Settled = WindowLength - PatternSearch.MaxMatchLength;
        const int Dropped = Settled - PatternSearch.MaxMatchLength;
        foreach (var search in _searches)
        {
            search.Advance(_window, Settled);
            search.Position = Math.Max(search.Position, Settled) - Dropped;
        }

        _window.AsSpan(Dropped).CopyTo(_window);
        _length -= Dropped;
    }
}
