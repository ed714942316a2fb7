namespace FastKernel.Formats;

/// <summary>The tables of setups and of downtime that go with an instance file of any format.</summary>
internal static class MachineTables
{
    private const string EveryMachine = "*";

    /// <summary>A short table with rows for every machine of a huge shop must not fill the memory.</summary>
    private const int MostEntries = 4_000_000;

    private static readonly CsvColumns SetupColumns = new(["machine", "from", "to", "duration"], Required: 4, Times: [3]);
    private static readonly CsvColumns DowntimeColumns = new(["machine", "from", "to"], Required: 3, Times: [1, 2]);

    public static void ReadSetups(SourceText source, ShopDraft draft) => Read(source, SetupColumns, draft, (row, machine) =>
    {
        if (draft.Families.Count == 0)
            throw new InputException("setups go by family, and no operation of the instance has a family");
        string? from = row.IsBlank(1) ? null : row.Name(1).ToString();
        draft.AddSetup(machine, from, row.Name(2).ToString(), row.Time(3), (source, row.Line));
    });

    public static void ReadDowntime(SourceText source, ShopDraft draft) =>
        Read(source, DowntimeColumns, draft, (row, machine) => draft.Builder.AddDowntime(machine, row.Time(1), row.Time(2)));

    public static void WriteSetups(TextWriter text, Instance shop)
    {
        CsvText.MarkEncoding(text, shop);
        CsvText.WriteRow(text, SetupColumns.Names);
        foreach (SetupEntry setup in shop.Setups?.Entries ?? [])
            CsvText.WriteRow(text, shop.MachineName(setup.Machine), setup.From ?? "", setup.To, setup.Duration.Text());
    }

    public static void WriteDowntime(TextWriter text, Instance shop)
    {
        CsvText.MarkEncoding(text, shop);
        CsvText.WriteRow(text, DowntimeColumns.Names);
        foreach ((int machine, int from, int to) in shop.Downtime?.Periods ?? [])
            CsvText.WriteRow(text, shop.MachineName(machine), from.Text(), to.Text());
    }

    private static void Read(SourceText source, CsvColumns columns, ShopDraft draft, Action<CsvTable, int> add)
    {
        int entries = 0;
        CsvTable.Read(source, columns, row =>
        {
            string name = row.Name(0).ToString();
            (int first, int count) = name == EveryMachine && !draft.Machines.Contains(name)
                ? (0, draft.Machines.Count)
                : (draft.Machines.Find(name), 1);
            if ((entries += count) > MostEntries)
                throw new InputException($"the table makes more than the limit of {MostEntries:N0} entries");
            for (int machine = first; machine < first + count; machine++) add(row, machine);
        });
    }
}
