using System.Buffers;
using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.Space;

/// <summary>
/// Changes to a permutation. An objective may care which entries are next to each other (a tour), which come first (a schedule)
/// or which has which place (an assignment), and doesn't say which, so there is a change that is small in each of these senses.
/// </summary>
internal static class Reorderings
{
    private const int LongestBlock = 3;
    private const double ShortStretchChance = 0.15;

    /// <summary>Reverses a stretch, moves a short block elsewhere, or swaps two entries. Needs at least two entries.</summary>
    public static void Mutate(Span<double> order, ref RandomStream random)
    {
        var stretch = order[Stretch(order.Length, ref random)];
        switch (random.NextInt(3))
        {
            case 0:
                stretch.Reverse();
                break;
            case 1:
                (stretch[0], stretch[^1]) = (stretch[^1], stretch[0]);
                break;
            default:
                var block = random.NextInt(2) == 0 ? 1 : Math.Min(2 + random.NextInt(LongestBlock - 1), stretch.Length - 1);
                Rotate(stretch, random.NextInt(2) == 0 ? block : stretch.Length - block);
                break;
        }
    }

    /// <summary>Takes over a stretch of the model: either at the places that it has there, or as a block beside its first entry.</summary>
    public static void Adopt(Span<double> order, ReadOnlySpan<double> model, ref RandomStream random)
    {
        var stretch = Stretch(order.Length, ref random);
        var places = ArrayPool<int>.Shared.Rent(order.Length);
        for (var i = 0; i < order.Length; i++)
        {
            places[(int)order[i]] = i;
        }

        if (random.NextInt(2) == 0)
        {
            AdoptPlaces(order, model, stretch, places);
        }
        else
        {
            AdoptBlock(order, model[stretch], places);
        }

        ArrayPool<int>.Shared.Return(places);
    }

    /// <summary>At least two places. Short stretches are favored, since order often matters most between near entries.</summary>
    private static Range Stretch(int size, ref RandomStream random)
    {
        if (random.NextDouble() < ShortStretchChance)
        {
            var length = Math.Min(1 + (int)Math.Pow(size, random.NextDouble()), size);
            var start = random.NextInt(size - length + 1);
            return start..(start + length);
        }

        var first = random.NextInt(size);
        var second = (first + 1 + random.NextInt(size - 1)) % size;
        return Math.Min(first, second)..(Math.Max(first, second) + 1);
    }

    private static void Rotate(Span<double> entries, int left)
    {
        entries[..left].Reverse();
        entries[left..].Reverse();
        entries.Reverse();
    }

    private static void AdoptPlaces(Span<double> order, ReadOnlySpan<double> model, Range stretch, int[] places)
    {
        for (var i = stretch.Start.Value; i < stretch.End.Value; i++)
        {
            var from = places[(int)model[i]];
            (order[from], order[i]) = (order[i], model[i]);
            places[(int)order[from]] = from;
        }
    }

    private static void AdoptBlock(Span<double> order, ReadOnlySpan<double> block, int[] places)
    {
        const double taken = -1;
        var anchor = places[(int)block[0]];
        foreach (var entry in block)
        {
            order[places[(int)entry]] = taken;
        }

        var (kept, insertAt) = (0, 0);
        for (var i = 0; i < order.Length; i++)
        {
            insertAt = i == anchor ? kept : insertAt;
            if (order[i] != taken)
            {
                order[kept++] = order[i];
            }
        }

        order[insertAt..kept].CopyTo(order[(insertAt + block.Length)..]);
        block.CopyTo(order[insertAt..]);
    }
}
