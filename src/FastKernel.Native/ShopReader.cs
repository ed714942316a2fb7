using System.Globalization;

namespace FastKernel.Native;

/// <summary>Makes an instance from the flat arrays of an <c>fk_shop</c>. An error names the element at fault.</summary>
internal static unsafe class ShopReader
{
    private const int NoFamily = -1;

    public static Instance Read(in FlatShop shop)
    {
        CheckCount(shop.MachineCount, Limits.Machines, "machine_count");
        CheckCount(shop.JobCount, Limits.Jobs, "job_count");
        CheckCount(shop.OperationCount, Limits.Operations, "operation_count");
        CheckCount(shop.OptionCount, Limits.Options, "option_count");
        CheckOffsets(shop);
        if (shop.ExplicitPrecedences is not (0 or 1)) throw new CallException("explicit_precedences must be 0 or 1");

        var builder = new InstanceBuilder();
        (string What, int Index) at = ("machine", 0);
        try
        {
            Add(shop, builder, ref at);
        }
        catch (InputException exception)
        {
            throw new InputException($"{at.What} {at.Index}: {exception.Cause}");
        }
        return builder.Build();
    }

    private static void Add(in FlatShop shop, InstanceBuilder builder, ref (string What, int Index) at)
    {
        ref int i = ref at.Index;
        for (at = ("machine", 0); i < shop.MachineCount; i++)
            builder.AddMachine(Name(shop.MachineNames, i), shop.MachineReady is null ? 0 : shop.MachineReady[i]);
        for (at = ("job", 0); i < shop.JobCount; i++)
            builder.AddJob(Name(shop.JobNames, i), shop.JobRelease is null ? 0 : shop.JobRelease[i]);

        Span<int> jobs = Arguments.Items(shop.OperationJob, (nuint)shop.OperationCount, "operation_job");
        Span<int> machines = Arguments.Items(shop.OptionMachine, (nuint)shop.OptionCount, "option_machine");
        Span<int> durations = Arguments.Items(shop.OptionDuration, (nuint)shop.OptionCount, "option_duration");
        (int, int)[] options = [];
        for (at = ("operation", 0); i < jobs.Length; i++)
        {
            (int first, int count) = shop.OptionOffsets is null
                ? (i, 1)
                : (shop.OptionOffsets[i], shop.OptionOffsets[i + 1] - shop.OptionOffsets[i]);
            if (options.Length < count) options = new (int, int)[count];
            for (int k = 0; k < count; k++) options[k] = (machines[first + k], durations[first + k]);
            string? family = shop.OperationFamily is null ? null : Family(shop.OperationFamily[i]);
            builder.AddOperation(
                jobs[i], options.AsSpan(0, count), Name(shop.OperationNames, i), family, shop.ExplicitPrecedences == 0);
        }

        Span<FlatPrecedence> arcs = Arguments.Items(shop.Precedences, shop.PrecedenceCount, "precedences");
        for (at = ("precedence", 0); i < arcs.Length; i++) builder.AddPrecedence(arcs[i].Before, arcs[i].After);

        Span<FlatSetup> setups = Arguments.Items(shop.Setups, shop.SetupCount, "setups");
        if (!setups.IsEmpty && shop.OperationFamily is null)
            throw new CallException("there are setups, but operation_family is null");
        for (at = ("setup", 0); i < setups.Length; i++)
        {
            (int machine, int from, int to, int duration) = setups[i];
            builder.AddSetup(
                machine, Family(from), Family(to) ?? throw new InputException("to_family must be a family"), duration);
        }

        Span<FlatDowntime> periods = Arguments.Items(shop.Downtime, shop.DowntimeCount, "downtime");
        for (at = ("downtime", 0); i < periods.Length; i++) builder.AddDowntime(
            periods[i].Machine, periods[i].Start, periods[i].End);
    }

    private static string? Name(byte** names, int index) => names is null ? null : Arguments.OptionalText(names[index], "a name");

    private static string? Family(int number) => number switch
    {
        NoFamily => null,
        < 0 => throw new InputException($"a family is a number from 0 or FK_NO_FAMILY, not {number}"),
        _ => number.ToString(CultureInfo.InvariantCulture),
    };

    private static void CheckCount(int count, int limit, string name)
    {
        if (count < 1 || count > limit) throw new CallException($"{name} must be from 1 to {limit}, not {count}");
    }

    /// <summary>Done before any option is read, so that no offset leads outside the caller's arrays.</summary>
    private static void CheckOffsets(in FlatShop shop)
    {
        if (shop.OptionOffsets is null)
        {
            if (shop.OptionCount == shop.OperationCount) return;
            throw new CallException("option_offsets is null, so option_count must equal operation_count");
        }
        var offsets = new ReadOnlySpan<int>(shop.OptionOffsets, shop.OperationCount + 1);
        if (offsets[0] != 0 || offsets[^1] != shop.OptionCount)
            throw new CallException($"option_offsets must run from 0 to option_count, not from {offsets[0]} to {offsets[^1]}");
        for (int i = 1; i < offsets.Length; i++)
            if (offsets[i] < offsets[i - 1]) throw new CallException($"option_offsets falls at index {i}");
    }
}
