using System.Text.Json;

namespace FastKernel.Formats;

/// <summary>Finds the format of an instance file from its content, and reads it.</summary>
internal static class InstanceReader
{
    public static Instance Load(string path, LoadOptions options)
    {
        // A file that has '#' in its own name is taken as it is.
        int mark = path.LastIndexOf('#');
        bool chooses = mark > 0 && !Path.Exists(path) && File.Exists(path[..mark]);
        ShopDraft draft =
            Read(SourceText.Load(chooses ? path[..mark] : path), options.Format, chooses ? path[(mark + 1)..] : null);
        if (options.SetupTable is { } setups) MachineTables.ReadSetups(SourceText.Load(setups), draft);
        if (options.DowntimeTable is { } downtime) MachineTables.ReadDowntime(SourceText.Load(downtime), draft);
        return draft.Build();
    }

    /// <param name="source">The file.</param>
    /// <param name="format">Its format, or null to detect it.</param>
    /// <param name="choice">The name or number of one of several instances.</param>
    public static ShopDraft Read(SourceText source, InstanceFormat? format, string? choice = null)
    {
        if (format is { } given && !Enum.IsDefined(given)) throw new ArgumentOutOfRangeException(nameof(format));
        source.RefuseEmpty();
        bool json = format is null
            ? JsonSource.Detect(source)
            : format is InstanceFormat.Json or InstanceFormat.JspLib or InstanceFormat.FjspLib;
        if (!json)
        {
            format ??= CsvHeader.Find(source, RoutingTableReader.Columns) is null
                ? Collections.Detect(source)
                : InstanceFormat.Csv;
        }

        if (format == InstanceFormat.OrLibrary) return Collections.ReadOrLibrary(source, choice);
        if (format == InstanceFormat.Taillard) return Collections.ReadTaillard(source, choice);
        Collections.Choose(source, ["1"], choice);
        return json ? ReadJson(source, format)
            : format == InstanceFormat.Csv ? RoutingTableReader.Read(source)
            : RowLayoutDetector.Read(source, format);
    }

    private static ShopDraft ReadJson(SourceText source, InstanceFormat? format)
    {
        using var json = new JsonSource(source);
        JsonItem root = json.Root;
        return new ShopDraft(source).Fill(draft =>
        {
            switch (format ?? DetectJson(root))
            {
                case InstanceFormat.JspLib:
                    LibraryJson.ReadJspLib(root, draft);
                    break;
                case InstanceFormat.FjspLib:
                    LibraryJson.ReadFjspLib(root, draft);
                    break;
                default:
                    new NamedJsonReader(draft).Read(root);
                    break;
            }
        });
    }

    private static InstanceFormat DetectJson(JsonItem root) =>
        root.Fields(["jobs", "machines", "data", "operations", "makespan"], open: true) switch
        {
            [{ Kind: JsonValueKind.Array }, ..] or [_, { Kind: JsonValueKind.Array }, ..] => InstanceFormat.Json,
            [_, _, { IsGiven: true }, ..] => InstanceFormat.JspLib,
            [.., { IsGiven: true }, { IsGiven: true }] => throw root.Error("this is a schedule, not an instance"),
            [.., { IsGiven: true }, _] => InstanceFormat.FjspLib,
            _ => InstanceFormat.Json,
        };
}
