namespace FastKernel.Formats;

/// <summary>
/// An <see cref="InstanceBuilder"/> that knows where in a file it is. Readers move <see cref="Line"/> along and throw
/// causes without a place, as the builder does; <see cref="Fill"/> and <see cref="Build"/> add the file and the line.
/// </summary>
internal sealed class ShopDraft(SourceText source)
{
    private readonly List<int> operationLines = [];

    public InstanceBuilder Builder { get; } = new();

    public NameTable Machines { get; } = new("machine");

    public NameTable Families { get; } = new("family");

    public int Line { get; set; } = 1;

    public ShopDraft Fill(Action<ShopDraft> read)
    {
        try
        {
            read(this);
            return this;
        }
        catch (InputException error) when (error.Line is null && error.File is null)
        {
            throw source.Error(Line, error.Cause);
        }
    }

    public Instance Build()
    {
        try
        {
            return Builder.Build();
        }
        catch (InputException error)
        {
            throw source.Error(error.Operation is int operation ? operationLines[operation] : Line, error.Cause);
        }
    }

    public int AddMachine(string name, int readyTime = 0)
    {
        Machines.Add(name);
        return Builder.AddMachine(name, readyTime);
    }

    /// <summary>Adds machines that are called by their numbers, counted from <paramref name="first"/>.</summary>
    public void AddMachines(int count, int first)
    {
        CheckCount(count, Limits.Machines, "machines");
        for (int machine = 0; machine < count; machine++) AddMachine((first + machine).Text());
    }

    public int AddOperation(
        int job, ReadOnlySpan<(int Machine, int Duration)> options, string? name = null, string? family = null, bool followsPrevious = true)
    {
        operationLines.Add(Line);
        return Builder.AddOperation(job, options, name, family is null ? null : Families[Families.Include(family)], followsPrevious);
    }

    /// <summary>The index of a machine that the file calls by a number, counted from <paramref name="first"/>.</summary>
    public int Machine(int number, int first) => number >= first && number - first < Machines.Count
        ? number - first
        : throw new InputException($"machine {number} is out of range: the machines are numbered from {first} to {first + Machines.Count - 1}");

    /// <summary>Checks a count that a header claims, before anything is allocated for it.</summary>
    public static void CheckCount(int count, int limit, string what, int least = 1)
    {
        if (count < least) throw new InputException($"the header gives {count} {what}, and there must be at least {least}");
        if (count > limit) throw new InputException($"the header claims {count} {what}, and the limit is {limit:N0}");
    }
}
