using OrleansPso.Core.Space;

namespace OrleansPso.Core.Methods.Guided.Distributions;

/// <summary>The dimensions of a position, sorted by how the guided method treats them. Immutable.</summary>
internal sealed class Layout
{
    // Six results make fifteen pairs, which is about the least by which a model can be judged.
    private const int SmallestBatch = 6;

    private readonly Role[] _roles;

    private Layout(Role[] roles, double[] lower, double[] upper)
    {
        (_roles, Lower, Upper) = (roles, lower, upper);
        Free = Where(role => role != Role.Fixed);
        Ordered = Where(role => role is Role.Real or Role.Counted);
        Reals = Where(role => role == Role.Real);
        Discrete = Where(role => role is Role.Counted or Role.Label);
        Labels = Where(role => role == Role.Label);

        int[] Where(Func<Role, bool> test) => [.. Enumerable.Range(0, roles.Length).Where(d => test(roles[d]))];
    }

    private enum Role
    {
        Fixed,
        Real,
        Counted,
        Label,
    }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public int[] Free { get; }

    /// <summary>Reals, integers and stepped values: those in which there is a distance and a direction.</summary>
    public int[] Ordered { get; }

    public int[] Reals { get; }

    /// <summary>Those whose values are whole coordinates, with or without an order.</summary>
    public int[] Discrete { get; }

    /// <summary>Choices, booleans and the entries of permutations, which are only ever equal or not.</summary>
    public int[] Labels { get; }

    /// <summary>The batch that needs the fewest evaluations: a small one, so that the model is refitted often.</summary>
    public int LeanBatch => Math.Max(SmallestBatch, 3 + (Ordered.Length / 4));

    public static Layout Of(SearchSpace space)
    {
        return new([.. Enumerable.Range(0, space.Dimensions).Select(RoleOf)], space.Lower, space.Upper);

        Role RoleOf(int d) =>
            space.Lower[d] == space.Upper[d] ? Role.Fixed
            : !space.VariableAt(d).IsOrdered ? Role.Label
            : space.VariableAt(d).Step > 0 ? Role.Counted
            : Role.Real;
    }

    public bool IsReal(int d) => _roles[d] == Role.Real;

    public double Width(int d) => Upper[d] - Lower[d];

    /// <summary>A coordinate as the objective sees it: that of a discrete variable goes to the middle of its cell.</summary>
    public double Snapped(double[] position, int d) =>
        IsReal(d) ? position[d] : Math.Clamp(Math.Floor(position[d] + 0.5), Lower[d] + 0.5, Upper[d] - 0.5);

    public bool HaveSameLabels(double[] first, double[] second) =>
        Labels.Length == 0 || Labels.All(d => Snapped(first, d) == Snapped(second, d));

    public bool Contains(double[] position)
    {
        foreach (var d in Ordered)
        {
            if (position[d] < Lower[d] || position[d] > Upper[d])
            {
                return false;
            }
        }

        return true;
    }

    public void Clamp(double[] position)
    {
        foreach (var d in Ordered)
        {
            position[d] = Math.Clamp(position[d], Lower[d], Upper[d]);
        }
    }
}
