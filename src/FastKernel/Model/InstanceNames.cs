namespace FastKernel;

/// <summary>
/// What the user calls things. A null name stands for the default, and a null array for all defaults, so that a
/// million unnamed operations cost no strings.
/// </summary>
internal sealed record InstanceNames(string?[] Jobs, string?[] Machines, string?[]? Operations, string?[]? Families);
