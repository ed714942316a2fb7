using System.Globalization;
using System.Text;

namespace FastKernel.Formats;

/// <summary>The two layouts that hold several job shops: the OR-Library's, and Taillard's own.</summary>
internal static class Collections
{
    private const int MostListed = 200;

    /// <summary>The layout that a text's marker lines show, or null if it has none.</summary>
    public static InstanceFormat? Detect(SourceText source)
    {
        bool named = false;
        for (LineReader lines = source.Lines; lines.Next();)
        {
            if (IsWord(lines, "times"u8)) return InstanceFormat.Taillard;
            named |= OrLibraryName(lines) is not null;
        }
        return named ? InstanceFormat.OrLibrary : null;
    }

    /// <summary>The index of the instance that the text after <c>#</c> names or numbers.</summary>
    public static int Choose(SourceText source, IReadOnlyList<string> names, string? choice)
    {
        if (choice is null && names.Count == 1) return 0;
        int[] named =
            [.. Enumerable.Range(0, names.Count).Where(i => names[i].Equals(choice, StringComparison.OrdinalIgnoreCase))];
        if (named.Length == 1) return named[0];
        if (int.TryParse(choice, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number >= 1
            && number <= names.Count)
            return number - 1;

        string listed = string.Join(", ", names.Take(MostListed).Select(name => Words.Printable(name)))
            + (names.Count > MostListed ? ", ..." : "");
        string holds = $"the file holds {Words.Count(names.Count, "instance")}";
        if (choice is null) throw source.Error(null, $"{holds}; choose one as FILE#name or FILE#number: {listed}");
        if (named.Length > 1)
            throw source.Error(null, $"several instances are named {Words.Quote(choice)}; choose one as FILE#number");
        string nearest = WholeNumber.IsDigits(names[0]) || WholeNumber.IsDigits(choice) ? "" : Spelling.Suggest(choice, names);
        throw source.Error(null, $"there is no instance {Words.Quote(choice)}: {holds}: {listed}{nearest}");
    }

    /// <summary>Each instance is a line <c>instance NAME</c>, any prose, and a job shop in the plain layout.</summary>
    public static ShopDraft ReadOrLibrary(SourceText source, string? choice)
    {
        var names = new List<string>();
        LineReader lines = source.Lines;
        while (lines.Next())
            if (OrLibraryName(lines) is { } name) names.Add(name);
        if (names.Count == 0)
            throw source.Error(1, "the orlib layout has a line 'instance NAME' above each instance, and this file has none");

        lines = source.Lines;
        for (int left = Choose(source, names, choice); left >= 0 && lines.Next();)
            if (OrLibraryName(lines) is not null) left--;
        var table = new NumberTable(source, ref lines);
        while (table.Count == 0 && lines.Next() && OrLibraryName(lines) is null) table = new NumberTable(source, ref lines);
        if (table.Count == 0) throw source.Error(table.LastLine, "the instance is cut off: it has no numbers");
        ShopDraft draft = RowLayoutDetector.Read(table, RowLayout.Jsp);
        return !table.IsEnded && JspLayout.LooksCutOff(table)
            ? throw source.Error(table.LastLine, "the file is cut off in its last row")
            : draft;
    }

    /// <summary>
    /// Each instance is a row <c>jobs machines ...</c>, <c>Times</c> and a matrix, <c>Machines</c> and a matrix.
    /// </summary>
    public static ShopDraft ReadTaillard(SourceText source, string? choice)
    {
        var instances = new List<(NumberTable Header, NumberTable Times, NumberTable Machines)>();
        LineReader lines = source.Lines;
        do
        {
            var header = new NumberTable(source, ref lines);
            if (header.Count > 0)
                instances.Add((header, Matrix(source, ref lines, "Times"u8), Matrix(source, ref lines, "Machines"u8)));
        }
        while (lines.Next());
        if (instances.Count == 0)
            throw source.Error(1, "the taillard layout begins with a row 'jobs machines', and this file has no numbers");

        var chosen = instances[Choose(source, [.. Enumerable.Range(1, instances.Count).Select(number => number.Text())], choice)];
        return new ShopDraft(source).Fill(draft => ReadMatrices(chosen.Header, chosen.Times, chosen.Machines, draft));
    }

    public static void WriteOrLibrary(TextWriter text, Instance shop, string name)
    {
        string rule = new('+', 29), word = string.Concat(name.Select(letter => char.IsLetterOrDigit(letter) ? letter : '-'));
        text.Write($"{rule}\n\ninstance {word}\n\n{rule}\nJob shop of {shop.JobCount} jobs on {shop.MachineCount} machines\n");
        JspLayout.Write(text, shop, closeRows: false);
        text.Write($"{rule}\n");
    }

    /// <summary>An instance does not know its seeds and bounds, so they are written as 0.</summary>
    public static void WriteTaillard(TextWriter text, Instance shop)
    {
        void WriteMatrix(string title, Func<int, int> cell)
        {
            text.Write($"{title}\n");
            for (int job = 0; job < shop.JobCount; job++)
            {
                foreach (int operation in shop.OperationsOf(job)) text.Write($" {cell(operation),2}");
                text.Write('\n');
            }
        }
        text.Write("Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\n");
        text.Write($"{shop.JobCount} {shop.MachineCount} 0 0 0 0\n");
        WriteMatrix("Times", operation => shop.DurationsOf(operation)[0]);
        WriteMatrix("Machines", operation => shop.MachinesOf(operation)[0] + 1);
    }

    private static void ReadMatrices(NumberTable header, NumberTable times, NumberTable routes, ShopDraft draft)
    {
        if (header.Visit(header.Count - 1, draft) is not [int jobs, int machines, ..] || header.Count > 1)
            throw new InputException("expected one row 'jobs machines ...' above 'Times'");
        ShopDraft.CheckCount(jobs, Limits.Jobs, "jobs");
        draft.AddMachines(machines, first: 1);
        times.ExpectRows(0, jobs, Words.Count(jobs, "job"));
        routes.ExpectRows(0, jobs, Words.Count(jobs, "job"));

        ReadOnlySpan<int> Row(NumberTable matrix, int job) => matrix.Visit(job, draft).Length == machines
            ? matrix[job]
            : throw new InputException($"the row has {Words.Count(matrix[job].Length, "number")}, "
                + $"but the header gives {Words.Count(machines, "machine")}");
        for (int job = 0; job < jobs; job++)
        {
            foreach (int machine in Row(routes, job)) draft.Machine(machine);
            ReadOnlySpan<int> durations = Row(times, job);
            draft.Builder.AddJob();
            for (int step = 0; step < machines; step++) draft.AddOperation(job, [(routes[job][step] - 1, durations[step])]);
        }
    }

    private static NumberTable Matrix(SourceText source, ref LineReader lines, ReadOnlySpan<byte> title)
    {
        int last = lines.Number;
        if (!lines.Next()) throw source.Error(last, $"the file is cut off: expected the line {Words.Quote(title)}");
        if (!IsWord(lines, title))
            throw source.Error(lines.Number, $"expected the line {Words.Quote(title)}, not {Words.Quote(lines.Text)}");
        return new NumberTable(source, ref lines, hasHeader: false);
    }

    private static bool IsWord(LineReader lines, ReadOnlySpan<byte> word) => Ascii.EqualsIgnoreCase(lines.Text, word);

    private static string? OrLibraryName(LineReader lines)
    {
        ReadOnlySpan<byte> marker = "instance"u8;
        if (!lines.StartsWith(marker) || lines.Text[marker.Length..] is not [(byte)' ' or (byte)'\t', .. var rest]) return null;
        ReadOnlySpan<byte> name = rest[Ascii.Trim(rest)];
        return name.ContainsAny(" \t"u8) ? null : Encoding.UTF8.GetString(name);
    }
}
