using System.Runtime.CompilerServices;

namespace FastKernel;

/// <summary>A setup as the user listed it. A null <paramref name="From"/> means the machine's first operation.</summary>
internal readonly record struct SetupEntry(int Machine, string? From, string To, int Duration);

/// <summary>
/// Sequence-dependent setups as one square matrix per machine, over the families that the machine's setups name.
/// The setup between two options of a machine is <c>Cells[Row[previous] + Column[next]]</c>, and before its first
/// operation <c>Cells[InitialRow[machine] + Column[next]]</c>. Index 0 stands for every family that is not named.
/// </summary>
internal sealed class SetupTable
{
    /// <param name="shop">The instance, of which only options and families are read.</param>
    /// <param name="entries">The setups, with no pair listed twice.</param>
    public SetupTable(Instance shop, SetupEntry[] entries)
    {
        Entries = entries;
        var index = new Dictionary<(int Machine, string? Family), int>();
        var sizes = new int[shop.MachineCount];
        Array.Fill(sizes, 1);
        foreach (SetupEntry entry in entries)
        {
            if (entry.From is not null && index.TryAdd((entry.Machine, entry.From), sizes[entry.Machine])) sizes[entry.Machine]++;
            if (index.TryAdd((entry.Machine, entry.To), sizes[entry.Machine])) sizes[entry.Machine]++;
        }

        long cells = sizes.Sum(size => (size + 1L) * size);
        if (cells > Limits.SetupCells)
            throw new InputException($"the setup matrices need {cells:N0} cells, and the limit is {Limits.SetupCells:N0}");
        Cells = new int[cells];
        InitialRow = new int[shop.MachineCount];
        for (int machine = 1; machine < sizes.Length; machine++)
            InitialRow[machine] = InitialRow[machine - 1] + (sizes[machine - 1] + 1) * sizes[machine - 1];

        int IndexOf(int machine, string? family) => index.GetValueOrDefault((machine, family));
        int RowOf(int machine, string? family) => InitialRow[machine] + (IndexOf(machine, family) + 1) * sizes[machine];
        Longest = new int[shop.MachineCount];
        foreach ((int machine, string? from, string to, int duration) in entries)
        {
            Cells[(from is null ? InitialRow[machine] : RowOf(machine, from)) + IndexOf(machine, to)] = duration;
            Longest[machine] = Math.Max(Longest[machine], duration);
        }

        Row = new int[shop.OptionCount];
        Column = new int[shop.OptionCount];
        for (int option = 0; option < shop.OptionCount; option++)
        {
            string? family = shop.FamilyOf(shop.OptionOperation[option]);
            Row[option] = RowOf(shop.OptionMachine[option], family);
            Column[option] = IndexOf(shop.OptionMachine[option], family);
        }
    }

    public SetupEntry[] Entries { get; }

    public int[] Cells { get; }

    public int[] Row { get; }

    public int[] Column { get; }

    public int[] InitialRow { get; }

    /// <summary>The longest setup of each machine.</summary>
    public int[] Longest { get; }

    /// <summary>The setup before an option on its machine; <paramref name="previous"/> is -1 before the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Between(int machine, int previous, int option) =>
        Cells[(previous < 0 ? InitialRow[machine] : Row[previous]) + Column[option]];
}
