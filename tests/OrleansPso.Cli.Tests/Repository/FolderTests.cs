using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace OrleansPso.Cli.Tests;

/// <summary>Reads each project as the compiler does, so that a use counts only if the name really means that folder's code.</summary>
public sealed class FolderTests
{
    private static readonly MetadataReference[] Assemblies =
        [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path))];

    public static TheoryData<string> Projects => [.. Directory.GetDirectories(Repository.PathOf("src")).Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Projects))]
    public void No_folders_form_a_cycle(string project)
    {
        var uses = UsesAmongFolders(project);
        Assert.NotEmpty(uses);

        // Only a cycle is left once every folder has gone that uses none or is used by none.
        while (uses.RemoveAll(use => !uses.Exists(next => next.From == use.To) || !uses.Exists(last => last.To == use.From)) > 0)
        {
        }

        Assert.True(uses.Count == 0, string.Join('\n', uses));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void Internal_namespaces_follow_folders(string project)
    {
        var publicSpace = project == "OrleansPso.Core" ? "OrleansPso" : project;
        var misplaced =
            from tree in SourcesOf(project)
            from space in tree.GetRoot().ChildNodes().OfType<FileScopedNamespaceDeclarationSyntax>()
            let isPublic = space.Members.Any(member => member.Modifiers.Any(SyntaxKind.PublicKeyword))
            where space.Name.ToString() != (isPublic ? publicSpace : $"{project}.{FolderOf(tree)}".TrimEnd('.'))
            select tree.FilePath;

        Assert.Empty(misplaced);
    }

    private static List<Use> UsesAmongFolders(string project)
    {
        var (name, sources) = (project == "OrleansPso.Cli" ? "pso" : project, SourcesOf(project));
        var usings = Directory.GetFiles(Repository.PathOf($"src/{project}/obj"), "*.GlobalUsings.g.cs", SearchOption.AllDirectories)[0];
        var compilation = CSharpCompilation.Create(
            name,
            [.. sources, CSharpSyntaxTree.ParseText(File.ReadAllText(usings))],
            Assemblies.Where(assembly => Path.GetFileNameWithoutExtension(assembly.Display) != name));
        var uses =
            from tree in sources
            let model = compilation.GetSemanticModel(tree)
            from word in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            let symbol = model.GetSymbolInfo(word).Symbol
            where symbol is not (null or INamespaceSymbol) && symbol.Locations is [{ SourceTree: not null }, ..]
            select new Use(FolderOf(tree), FolderOf(symbol.Locations[0].SourceTree!), $"{Path.GetFileName(tree.FilePath)} uses {symbol.Name}");
        return [.. uses.Where(use => use.From != use.To).DistinctBy(use => (use.From, use.To))];
    }

    private static SyntaxTree[] SourcesOf(string project)
    {
        var root = Repository.PathOf($"src/{project}");
        return
        [
            .. Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(root, file))
                .Where(file => file.Split(Path.DirectorySeparatorChar)[0] is not ("obj" or "bin"))
                .Select(file => CSharpSyntaxTree.ParseText(File.ReadAllText(Path.Combine(root, file)), path: file)),
        ];
    }

    private static string FolderOf(SyntaxTree tree) => Path.GetDirectoryName(tree.FilePath)!.Replace(Path.DirectorySeparatorChar, '.');

    private sealed record Use(string From, string To, string Example);
}
