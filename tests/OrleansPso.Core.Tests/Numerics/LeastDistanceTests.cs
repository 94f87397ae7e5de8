using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.Tests;

public sealed class LeastDistanceTests
{
    [Fact]
    public void The_answer_meets_the_conditions_of_optimality_on_any_polyhedron()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 300; trial++)
        {
            var (size, inside) = (1 + random.Next(6), Draw(6));
            var target = Rows.Scaled(5, Draw(size));
            var normals = Enumerable.Range(0, random.Next(15)).Select(_ => Draw(size)).ToList();
            normals.AddRange([.. normals.Take(2).Select(normal => Rows.Scaled(3, normal))]);
            var limits = normals.ConvertAll(normal => VectorSums.Dot(normal, inside.AsSpan(0, size)) + 1e-9 + (random.Next(2) * random.NextDouble()));

            var (point, multipliers) = LeastDistance.Solve(target, normals, limits)!.Value;

            var force = Rows.Difference(point, target);
            foreach (var (normal, limit, multiplier) in normals.Zip(limits, multipliers))
            {
                Rows.Add(multiplier, normal, force);
                Assert.InRange(VectorSums.Dot(normal, point) - limit, multiplier > 0 ? -1e-8 : double.MinValue, 1e-8);
                Assert.True(multiplier >= 0);
            }

            Assert.InRange(VectorSums.Length(force), 0, 1e-7);
        }

        double[] Draw(int size) => [.. Enumerable.Range(0, size).Select(_ => random.NextDouble() - 0.5)];
    }

    [Fact]
    public void Inequalities_that_contradict_have_no_answer() => Assert.Null(LeastDistance.Solve([0, 0], [[1, 1], [-2, -2]], [1, -3]));
}
