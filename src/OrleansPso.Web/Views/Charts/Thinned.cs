namespace OrleansPso.Web.Views.Charts;

/// <summary>Keeps a bounded part of an endless series. What is kept depends on positions alone, so a live page stays steady.</summary>
/// <param name="capacity">The most that the kept items may weigh.</param>
/// <param name="rank">How many rounds of thinning the item at a position, from 1, survives.</param>
/// <param name="weigh">What an item weighs; 1 by default.</param>
internal sealed class Thinned<T>(int capacity, Func<long, int> rank, Func<T, int>? weigh = null)
{
    private readonly List<(int Rank, T Item)> _kept = [];
    private long _position;
    private int _rounds;
    private int _weight;

    public IEnumerable<T> Items => _kept.Select(kept => kept.Item);

    /// <summary>Moves to the next position, and builds its item only if it is wanted.</summary>
    public void Offer(Func<T> build)
    {
        var itemRank = rank(++_position);
        if (itemRank < _rounds)
        {
            return;
        }

        var item = build();
        _kept.Add((itemRank, item));
        _weight += Weigh(item);
        while (_weight > capacity && _rounds < Thinning.HighestRank)
        {
            _rounds++;
            _kept.RemoveAll(kept => kept.Rank < _rounds);
            _weight = Items.Sum(Weigh);
        }
    }

    private int Weigh(T item) => weigh?.Invoke(item) ?? 1;
}
