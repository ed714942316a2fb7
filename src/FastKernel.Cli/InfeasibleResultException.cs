namespace FastKernel.Cli;

/// <summary>A search returned a schedule that the verifier rejects. It is never shown or written as a result.</summary>
internal sealed class InfeasibleResultException(string message) : Exception(message)
{
    public static void ThrowIfInvalid(SolveResult result, string instance)
    {
        if (Verifier.Verify(result.Schedule) is not [Violation first, ..]) return;
        throw new InfeasibleResultException(
            $"'{result.Algorithm}' with seed {result.Seed} made an invalid schedule for {instance}: {first.Message}. " +
            "This is a defect in FastKernel; please report it");
    }
}
