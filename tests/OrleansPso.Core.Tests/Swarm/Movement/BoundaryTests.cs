using OrleansPso.Core.Numerics;
using OrleansPso.Core.Swarm;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class BoundaryTests
{
    public static TheoryData<Boundary> Rules => [.. Enum.GetValues<Boundary>()];

    [Theory]
    [InlineData(Boundary.Clamp, 4, 10, 0)]
    [InlineData(Boundary.Clamp, -104, 0, 0)]
    [InlineData(Boundary.Reflect, 4, 8, -4)]
    [InlineData(Boundary.Reflect, -11, 3, 11)]
    [InlineData(Boundary.Reflect, 15, 3, 15)] // Off both walls.
    [InlineData(Boundary.Reflect, -111, 3, 111)]
    [InlineData(Boundary.Periodic, 4, 2, 4)]
    [InlineData(Boundary.Periodic, -111, 7, -111)]
    public void A_step_from_8_out_of_0_to_10_is_brought_back(Boundary rule, double step, double position, double velocity) =>
        Assert.Equal((position, velocity), StepFrom8(Classic with { Boundary = rule }, step));

    [Fact]
    public void A_discarded_step_is_drawn_again_inside() =>
        Assert.Equal((10 * new RandomStream(1, 0, 2, Purpose.Boundary).NextDouble(), 0), StepFrom8(Classic with { Boundary = Boundary.Discard }, 400));

    [Fact]
    public void Spso2011_rebounds_at_half_speed_unless_a_rule_is_set()
    {
        Assert.Equal((10, -2), StepFrom8(new() { Method = Method.Spso2011 }, 4));
        Assert.Equal((10, 0), StepFrom8(new() { Method = Method.Spso2011, Boundary = Boundary.Clamp }, 4));
    }

    [Theory]
    [MemberData(nameof(Rules))]
    public void A_variable_without_width_keeps_its_value(Boundary rule)
    {
        var (_, history) = Run([Variable.Real("x", 2, 2), Variable.Real("y", 0, 1)], Options(300) with { Swarm = Classic with { Boundary = rule } }, Bowl);

        Assert.All(history, sample => Assert.Equal(2, sample.Point[0]));
    }

    [Theory]
    [MemberData(nameof(Rules))]
    public void A_diverging_swarm_stays_finite_and_within_bounds(Boundary rule)
    {
        var options = new OptimizerOptions { Seed = 1, Swarm = Classic with { Boundary = rule, Inertia = 1.2, Particles = 5 }, Stop = new() { Iterations = 5000 } };

        var (result, history) = Run([Variable.Real("x", 0.001, 0.5), Variable.Real("y", 5, 30)], options, Bowl);

        Assert.Equal(StopReason.Iterations, result.StopReason);
        Assert.All(history, sample => Assert.True(sample.Point is [>= 0.001 and <= 0.5, >= 5 and <= 30]));
    }

    private static (double Position, double Velocity) StepFrom8(SwarmOptions swarm, double step)
    {
        var particle = new Particle(Setup(swarm with { Inertia = 1, Cognitive = 0, Social = 0 }, Box(1, 0, 10)), State(0, [8], 1, [step]));
        particle.Move(new([8]));
        return (particle.State.Position[0], particle.State.Velocity[0]);
    }
}
