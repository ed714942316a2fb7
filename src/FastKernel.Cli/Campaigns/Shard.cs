using System.Globalization;

namespace FastKernel.Cli.Campaigns;

/// <summary>One process's share of a campaign. The processes never talk: each works out its runs from its rank.</summary>
internal readonly record struct Shard(int Rank, int Count)
{
    private const int MostShares = 1_000_000;

    // MPICH, Intel MPI and MVAPICH; Open MPI; srun. A batch script has SLURM_PROCID too, but no step.
    private static readonly (string Rank, string Count)[] Launchers =
        [("PMI_RANK", "PMI_SIZE"), ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"), ("SLURM_PROCID", "SLURM_STEP_NUM_TASKS")];

    public static Shard Whole => new(0, 1);

    /// <summary>Reads "RANK/COUNT".</summary>
    public static Shard? Parse(string text) =>
        text.Split('/') is [string first, string second]
        && int.TryParse(first, out int rank) && int.TryParse(second, out int count)
        && rank >= 0 && rank < count && count <= MostShares ? new Shard(rank, count) : null;

    /// <summary>The share that a launcher gives this process. Ranks within the tasks of a job array divide it further.</summary>
    public static Shard FromLauncher(Func<string, string?> variable)
    {
        Shard task = ArrayTask(variable);
        foreach ((string rank, string count) in Launchers)
        {
            if (variable(rank) is null || variable(count) is null) continue;
            Shard process = Parse($"{variable(rank)}/{variable(count)}")
                ?? throw new InputException($"{rank}={variable(rank)} and {count}={variable(count)} are not a rank and a count");
            return new Shard(task.Rank * process.Count + process.Rank, task.Count * process.Count);
        }
        return task;
    }

    /// <summary>The processors that are this process's own. MPICH does not bind its ranks, so they must divide them.</summary>
    public static int Processors(Func<string, string?> variable)
    {
        int all = Environment.ProcessorCount, ranks = Math.Max(Number(variable, "MPI_LOCALNRANKS") ?? 1, 1);
        return Math.Clamp(Number(variable, "SLURM_CPUS_PER_TASK") ?? all / ranks, 1, all);
    }

    public bool Owns(long index) => index % Count == Rank;

    private static Shard ArrayTask(Func<string, string?> variable)
    {
        if (Number(variable, "SLURM_ARRAY_TASK_ID") is not { } id) return Whole;
        int? count = Number(variable, "SLURM_ARRAY_TASK_COUNT");
        int first = Number(variable, "SLURM_ARRAY_TASK_MIN") ?? 0;
        int step = Math.Max(Number(variable, "SLURM_ARRAY_TASK_STEP") ?? 1, 1);
        bool even = Number(variable, "SLURM_ARRAY_TASK_MAX") is not { } last || (last - first) / step + 1 == count;
        return (even ? Parse($"{(id - first) / step}/{count}") : null)
            ?? throw new InputException(
                "the job array's tasks are not one even range such as --array=0-15; give each its --shard RANK/COUNT");
    }

    private static int? Number(Func<string, string?> variable, string name) =>
        int.TryParse(variable(name), CultureInfo.InvariantCulture, out int value) ? value : null;
}
