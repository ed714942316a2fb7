namespace FastKernel;

/// <summary>Where and when one operation runs.</summary>
/// <param name="Operation">The operation's number in its instance.</param>
/// <param name="Machine">The machine that runs it.</param>
/// <param name="Start">When it starts, after any setup.</param>
/// <param name="End">When it ends.</param>
/// <param name="Position">
/// How many operations come before it on the machine. It only orders zero-duration operations at the same instant.
/// </param>
public readonly record struct ScheduledOperation(int Operation, int Machine, int Start, int End, int Position = 0);

/// <summary>A machine and a time for the operations of an instance. <see cref="Verifier"/> says whether it is feasible.</summary>
public sealed partial class Schedule
{
    private readonly ScheduledOperation[] operations;

    /// <summary>Makes a schedule from a copy of the given operations, without checking them.</summary>
    public Schedule(Instance instance, ReadOnlySpan<ScheduledOperation> operations)
    {
        ArgumentNullException.ThrowIfNull(instance);
        Instance = instance;
        this.operations = operations.ToArray();
        foreach (ScheduledOperation operation in operations) Makespan = Math.Max(Makespan, operation.End);
    }

    /// <summary>The instance that the numbers refer to.</summary>
    public Instance Instance { get; }

    /// <summary>The operations. In a solver's schedule, element <c>i</c> is operation <c>i</c>.</summary>
    public IReadOnlyList<ScheduledOperation> Operations => field ??= operations.AsReadOnly();

    /// <summary>The latest end.</summary>
    public int Makespan { get; }

    internal ReadOnlySpan<ScheduledOperation> Span => operations;
}
