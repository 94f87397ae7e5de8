namespace OrleansPso.Core.Results.Pareto;

/// <summary>
/// Items of which none dominates another, in a k-d tree over their goals. Each node knows the least and the most of each goal below it,
/// so that a query visits few. A node whose halves have grown uneven is built again.
/// </summary>
/// <param name="goalsOf">An item's goals, all minimized.</param>
internal sealed class DominanceTree<T>(Func<T, double[]> goalsOf)
{
    private const int LeafSize = 16;
    private const double MostInOneHalf = 0.8;

    private Node? _root;

    public int Count => _root?.Count ?? 0;

    /// <summary>The least of each goal. There is an item.</summary>
    public double[] Ideal => [.. _root!.Least];

    /// <summary>The most of each goal.</summary>
    public double[] Nadir => [.. _root!.Most];

    /// <summary>In no order that can be relied on.</summary>
    public List<T> Items => _root is null ? [] : Collect(_root, []);

    /// <summary>Whether the first is no worse in any goal, and better in one.</summary>
    public static bool Dominates(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var isBetter = false;
        for (var g = 0; g < first.Length; g++)
        {
            if (first[g] > second[g])
            {
                return false;
            }

            isBetter |= first[g] < second[g];
        }

        return isBetter;
    }

    public bool IsDominated(double[] goals) => _root is not null && IsDominated(_root, goals);

    /// <summary>Takes an item unless another dominates it, and drops those that it dominates. Returns whether it was taken.</summary>
    public bool Add(T item)
    {
        var goals = goalsOf(item);
        if (IsDominated(goals))
        {
            return false;
        }

        _root = (_root is null ? null : WithoutDominated(_root, goals)) is { } rest ? With(rest, item, goals) : Build([item]);
        return true;
    }

    /// <summary>The item of least cost, for a cost that never falls as a goal rises. Of several, any, unless <paramref name="order"/> says which.</summary>
    public T Least(Func<double[], double> cost, IComparer<T>? order = null)
    {
        var best = default(T)!;
        var least = double.PositiveInfinity;
        var isFound = false;
        Visit(_root!, double.NegativeInfinity);
        return best;

        void Visit(Node node, double bound)
        {
            if (isFound && (bound > least || (bound == least && order is null)))
            {
                return;
            }

            if (node is { Low: { } low, High: { } high })
            {
                var atLow = cost(low.Least);
                var atHigh = cost(high.Least);
                Visit(atLow <= atHigh ? low : high, Math.Min(atLow, atHigh));
                Visit(atLow <= atHigh ? high : low, Math.Max(atLow, atHigh));
            }

            foreach (var item in node.Items)
            {
                var own = cost(goalsOf(item));
                (best, least, isFound) = !isFound || own < least || (own == least && order?.Compare(item, best) < 0) ? (item, own, true) : (best, least, true);
            }
        }
    }

    private static List<T> Collect(Node node, List<T> items)
    {
        items.AddRange(node.Items);
        return node is { Low: { } low, High: { } high } ? Collect(high, Collect(low, items)) : items;
    }

    private bool IsDominated(Node node, double[] goals) => Dominates(node.Least, goals)
        && (node is { Low: { } low, High: { } high } ? IsDominated(low, goals) || IsDominated(high, goals) : node.Items.Exists(item => Dominates(goalsOf(item), goals)));

    private Node? WithoutDominated(Node node, double[] goals)
    {
        if (!Dominates(goals, node.Most))
        {
            return node;
        }

        if (node.Low is null)
        {
            return node.Items.RemoveAll(item => Dominates(goals, goalsOf(item))) == 0 ? node : node.Items.Count == 0 ? null : Measured(node);
        }

        (node.Low, node.High) = (WithoutDominated(node.Low, goals), WithoutDominated(node.High!, goals));
        return node.Low is null || node.High is null ? node.Low ?? node.High : node.Low.Count + node.High.Count == node.Count ? node : Measured(node);
    }

    private Node With(Node node, T item, double[] goals)
    {
        node.Include(goals, goals, 1);
        if (node is not { Low: { } low, High: { } high })
        {
            node.Items.Add(item);
            return node.Count > LeafSize ? Build(node.Items) : node;
        }

        var goesLow = goals[node.Goal] == node.Split ? low.Count <= high.Count : goals[node.Goal] < node.Split;
        (node.Low, node.High) = goesLow ? (With(low, item, goals), high) : (low, With(high, item, goals));
        return Math.Max(node.Low.Count, node.High.Count) > LeafSize + (MostInOneHalf * node.Count) ? Build(Collect(node, [])) : node;
    }

    /// <summary>Splits by the goal that spans the largest share of its range in the whole tree.</summary>
    private Node Build(List<T> items)
    {
        var node = Measured(new Node(goalsOf(items[0]).Length) { Items = items });
        if (items.Count > LeafSize)
        {
            var goal = node.Goal = Enumerable.Range(0, node.Least.Length).MaxBy(g => (node.Most[g] - node.Least[g]) / (_root!.Most[g] - _root.Least[g]));
            items.Sort((one, other) => goalsOf(one)[goal].CompareTo(goalsOf(other)[goal]));
            node.Split = goalsOf(items[items.Count / 2])[goal];
            node.Low = Build(items[..(items.Count / 2)]);
            node.High = Build(items[(items.Count / 2)..]);
            node.Items = [];
        }

        return node;
    }

    private Node Measured(Node node)
    {
        node.Clear();
        node.Items.ForEach(item => node.Include(goalsOf(item), goalsOf(item), 1));
        if (node is { Low: { } low, High: { } high })
        {
            node.Include(low.Least, low.Most, low.Count);
            node.Include(high.Least, high.Most, high.Count);
        }

        return node;
    }

    /// <summary>It has either items or two halves.</summary>
    private sealed class Node(int goals)
    {
        public double[] Least { get; } = new double[goals];

        public double[] Most { get; } = new double[goals];

        public int Count { get; private set; }

        public List<T> Items { get; set; } = [];

        public Node? Low { get; set; }

        public Node? High { get; set; }

        public int Goal { get; set; }

        public double Split { get; set; }

        public void Clear() => Count = 0;

        public void Include(double[] least, double[] most, int count)
        {
            for (var g = 0; g < goals; g++)
            {
                (Least[g], Most[g]) = Count == 0 ? (least[g], most[g]) : (Math.Min(Least[g], least[g]), Math.Max(Most[g], most[g]));
            }

            Count += count;
        }
    }
}
