using OrleansPso.Core.Space;

namespace OrleansPso.Core.Methods.Guided.Distributions;

/// <summary>The dimensions of a position, sorted by how the guided method treats them. Immutable.</summary>
internal sealed class Layout
{
    // Six results make fifteen pairs, which is about the least by which a model can be judged.
    private const int SmallestBatch = 6;

    private readonly SearchSpace _space;
    private readonly Role[] _roles;
    private readonly int[] _pinned;

    private Layout(SearchSpace space, Role[] roles)
    {
        (_space, _roles, _pinned) = (space, roles, Where(role => role == Role.Pinned));
        Free = Where(role => role is not (Role.Fixed or Role.Pinned));
        Ordered = Where(role => role is Role.Real or Role.Counted);
        Reals = Where(role => role == Role.Real);
        Discrete = Where(role => role is Role.Counted or Role.Label);
        Labels = Where(role => role == Role.Label);

        int[] Where(Func<Role, bool> test) => [.. Enumerable.Range(0, roles.Length).Where(d => test(roles[d]))];
    }

    private enum Role
    {
        Fixed,
        Pinned,
        Real,
        Counted,
        Label,
    }

    public double[] Lower => _space.Lower;

    public double[] Upper => _space.Upper;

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
        return new(space, [.. Enumerable.Range(0, space.Dimensions).Select(RoleOf)]);

        Role RoleOf(int d) =>
            space.Lower[d] == space.Upper[d] ? Role.Fixed
            : !space.VariableAt(d).IsOrdered ? Role.Label
            : space.VariableAt(d).Step > 0 ? Role.Counted
            : Role.Real;
    }

    /// <summary>The layout of a search that keeps the labels of a position, or all its discrete values, and leaves out what is inactive there.</summary>
    public Layout PinnedAt(double[] position, bool pinsCounted)
    {
        var active = _space.ActiveAt(position);
        return new(_space, [.. _roles.Select((role, d) => active?[d] == false ? Role.Fixed : role == Role.Label || (pinsCounted && role == Role.Counted) ? Role.Pinned : role)]);
    }

    public bool IsReal(int d) => _roles[d] == Role.Real;

    public double Width(int d) => Upper[d] - Lower[d];

    /// <summary>A coordinate as the objective sees it: that of a discrete or rounded variable goes to the middle of its cell.</summary>
    public double Snapped(double[] position, int d) => _space.VariableAt(d).Scale.Snap(position[d]);

    /// <summary>The same for each dimension that this layout searches.</summary>
    public double[] Snapped(double[] position) => [.. position.Select((coordinate, d) => _roles[d] is Role.Fixed or Role.Pinned ? coordinate : Snapped(position, d))];

    /// <inheritdoc cref="Scale.SpacingAt"/>
    public double SpacingAt(double[] position, int d) => _space.VariableAt(d).Scale.SpacingAt(position[d]);

    /// <summary>A position as a model should see it: whatever is inactive there has the coordinate of another.</summary>
    public double[] WithInactiveOf(double[] other, double[] position) =>
        _space.ActiveAt(position) is { } active ? [.. position.Select((coordinate, d) => active[d] ? coordinate : other[d])] : position;

    public bool HaveSamePinned(double[] first, double[] second) => _pinned.All(d => Snapped(first, d) == Snapped(second, d));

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

    /// <summary>Whether two positions make one point, as far as this layout's dimensions go.</summary>
    public bool AreSame(double[] first, double[] second) => Free.All(d => Snapped(first, d) == Snapped(second, d));

    public void Clamp(double[] position)
    {
        foreach (var d in Ordered)
        {
            position[d] = Math.Clamp(position[d], Lower[d], Upper[d]);
        }
    }
}
