using System.Text.RegularExpressions;

namespace OrleansPso.Storage.Sqlite;

/// <summary>The file system that a folder lies on.</summary>
/// <param name="Type">As the system names it, such as <c>ext4</c> or <c>nfs4</c>.</param>
/// <param name="Options">Those it was mounted with.</param>
internal sealed partial record Mount(string Type, IReadOnlyList<string> Options)
{
    private const string Table = "/proc/self/mounts";

    /// <summary>Network file systems whose locks hold across machines, unless an option says otherwise.</summary>
    private static readonly string[] Locking = ["nfs", "nfs4", "lustre", "gpfs", "ceph", "cifs", "smb3", "smbfs", "gfs2", "ocfs2", "panfs", "wekafs", "fuse.glusterfs"];
    private static readonly string[] NotLocking = ["afs", "beegfs", "fuse.sshfs", "fuse.rclone", "fuse.s3fs", "fuse.gcsfuse"];
    private static readonly string[] LocalLockOptions = ["nolock", "local_lock=all", "local_lock=posix", "localflock", "localflocks", "noflock", "nobrl"];

    public bool IsNetwork => Locking.Contains(Type) || NotLocking.Contains(Type);

    /// <summary>Whether a lock that one machine takes keeps out the others. Lustre does that only on request.</summary>
    public bool SharesLocks => Locking.Contains(Type) && !Options.Intersect(LocalLockOptions).Any() && (Type != "lustre" || Options.Contains("flock"));

    /// <summary>The folder exists.</summary>
    public static Mount Of(string folder)
    {
        if (!File.Exists(Table))
        {
            return new(folder.StartsWith(@"\\", StringComparison.Ordinal) || new DriveInfo(folder).DriveType == DriveType.Network ? "smbfs" : "", []);
        }

        return Find(File.ReadLines(Table), WithoutLinks(new DirectoryInfo(folder)));
    }

    /// <summary>The deepest mount that holds a path, and of two in one place the later.</summary>
    public static Mount Find(IEnumerable<string> table, string path) => table
        .Select(line => line.Split(' '))
        .Where(fields => fields.Length >= 4)
        .Select(fields => (Place: Unescaped(fields[1]).TrimEnd('/') + "/", Mount: new Mount(fields[2], fields[3].Split(','))))
        .Where(entry => (path + "/").StartsWith(entry.Place, StringComparison.Ordinal))
        .OrderBy(entry => entry.Place.Length)
        .Select(entry => entry.Mount)
        .LastOrDefault(new Mount("", []));

    private static string WithoutLinks(DirectoryInfo folder)
    {
        if (folder.Parent is not { } parent)
        {
            return folder.FullName;
        }

        var inRealParent = new DirectoryInfo(Path.Combine(WithoutLinks(parent), folder.Name));
        return inRealParent.ResolveLinkTarget(returnFinalTarget: false) is DirectoryInfo target ? WithoutLinks(target) : inRealParent.FullName;
    }

    private static string Unescaped(string place) => Octal().Replace(place, match => $"{(char)Convert.ToInt32(match.Value[1..], 8)}");

    [GeneratedRegex(@"\\[0-7]{3}")]
    private static partial Regex Octal();
}
