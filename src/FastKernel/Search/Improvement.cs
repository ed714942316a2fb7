namespace FastKernel;

/// <summary>A moment at which a search found a better schedule.</summary>
/// <param name="Elapsed">The time since the solve began.</param>
/// <param name="Makespan">The new best makespan.</param>
/// <param name="LowerBound">The proven lower bound.</param>
public readonly record struct Improvement(TimeSpan Elapsed, int Makespan, int LowerBound);
