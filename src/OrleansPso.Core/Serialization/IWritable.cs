namespace OrleansPso.Core.Serialization;

/// <summary>A value that can be part of a message or a checkpoint. Its type has a static <c>Read</c> to match.</summary>
internal interface IWritable
{
    void Write(BinaryWriter writer);
}
