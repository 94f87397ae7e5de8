using OrleansPso.Core.Numerics.Lanes;

namespace OrleansPso.Core.Swarm.Movement;

/// <summary>Gives the new velocity while <see cref="PositionUpdate"/> steps, so that a move takes one pass over the coordinates.</summary>
internal interface IVelocityUpdate
{
    /// <summary>For the dimensions from <paramref name="first"/> on, all of which must exist.</summary>
    T From<T>(int first, T position, T velocity)
        where T : struct, ILanes<T>;
}

/// <summary>For a velocity that has been updated already.</summary>
internal readonly struct KeptVelocity : IVelocityUpdate
{
    public T From<T>(int first, T position, T velocity)
        where T : struct, ILanes<T> => velocity;
}
