using OrleansPso.Core.Numerics;
using OrleansPso.Core.Space;

namespace OrleansPso.Core.Tests;

public sealed class ReorderingsTests
{
    [Fact]
    public void A_mutation_always_gives_another_permutation()
    {
        var random = new RandomStream(1, 0, 1, Purpose.Decoding);
        for (var trial = 0; trial < 5000; trial++)
        {
            var identity = Identity(2 + (trial % 12));
            double[] order = [.. identity];

            Reorderings.Mutate(order, ref random);

            Assert.NotEqual(identity, order);
            Assert.Equal(identity, order.Order());
        }
    }

    [Fact]
    public void Adopting_gives_a_permutation_with_a_link_of_the_model()
    {
        var (random, shuffler) = (new RandomStream(2, 0, 1, Purpose.Decoding), new Random(2));
        for (var trial = 0; trial < 5000; trial++)
        {
            var (order, model) = (Identity(2 + (trial % 30)), Identity(2 + (trial % 30)));
            shuffler.Shuffle(order);
            shuffler.Shuffle(model);

            Reorderings.Adopt(order, model, ref random);

            Assert.Equal(model.Order(), order.Order());
            Assert.NotEmpty(order.Zip(order.Skip(1)).Intersect(model.Zip(model.Skip(1))));
        }
    }

    private static double[] Identity(int size) => [.. Enumerable.Range(0, size).Select(entry => (double)entry)];
}
