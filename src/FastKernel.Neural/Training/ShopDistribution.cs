namespace FastKernel.Neural.Training;

internal enum ShopFamily
{
    /// <summary>Taillard's job shops.</summary>
    Fixed,

    /// <summary>The flexible shops of Residual Scheduling's authors.</summary>
    Flexible,

    /// <summary>Flexible shops that each draw their own flexibility, job length and kind of durations.</summary>
    Varied,
}

/// <summary>Random instances to learn on, with sizes that are uniform in their ranges.</summary>
internal sealed record ShopDistribution(ShopFamily Family, (int Least, int Most) Jobs, (int Least, int Most) Machines)
{
    private const int Longest = 99;

    public Instance Draw(ref Rng random)
    {
        int jobs = random.Between(Jobs.Least, Jobs.Most), machines = random.Between(Machines.Least, Machines.Most);
        if (Family == ShopFamily.Fixed)
            return InstanceGenerator.Generate(new ShopRecipe(jobs, machines, Seed: (long)random.Next()));
        Style style = Family == ShopFamily.Flexible
            ? new Style(machines, machines, 1, Spread: 1, Routed: false)
            : Style.Draw(machines, ref random);

        var builder = new InstanceBuilder();
        int[] route = [.. Enumerable.Range(0, machines)], pool = [.. route];
        var options = new (int Machine, int Duration)[machines];
        for (int machine = 0; machine < machines; machine++) builder.AddMachine();
        for (int job = 0; job < jobs; job++)
        {
            builder.AddJob();
            int steps = style.Routed ? style.Steps : random.Between((4 * style.Steps + 4) / 5, 6 * style.Steps / 5);
            for (int step = 0; step < steps; step++)
            {
                int count = random.Between(1, style.MostOptions), typical = random.Between(style.Shortest, Longest);
                int home = style.Routed ? Shuffle(route, step % machines, ref random) : random.Below(machines);
                for (int taken = 0, drawn = 0; taken < count;)
                {
                    int machine = taken == 0 ? home : Shuffle(pool, drawn++, ref random);
                    if (taken > 0 && machine == home) continue;
                    options[taken++] = (
                        machine, (int)Math.Round(double.Lerp(typical, random.Between(style.Shortest, Longest), style.Spread)));
                }
                builder.AddOperation(job, options.AsSpan(0, count));
            }
        }
        return builder.Build();
    }

    /// <summary>One step of a Fisher-Yates shuffle.</summary>
    private static int Shuffle(int[] items, int place, ref Rng random)
    {
        int other = random.Between(place, items.Length - 1);
        (items[place], items[other]) = (items[other], items[place]);
        return items[place];
    }

    /// <summary>What the operations of one flexible shop have in common.</summary>
    /// <param name="Steps">The typical number of operations in a job.</param>
    /// <param name="MostOptions">An operation has from one to so many machines.</param>
    /// <param name="Shortest">The least duration.</param>
    /// <param name="Spread">0 if an operation takes equally long on all its machines, 1 if the durations are independent.</param>
    /// <param name="Routed">Whether it is a job shop with alternatives added, so that the machines are evenly loaded.</param>
    private readonly record struct Style(int Steps, int MostOptions, int Shortest, double Spread, bool Routed)
    {
        public static Style Draw(int machines, ref Rng random)
        {
            int options = Math.Min(machines, random.Between(2, random.Below(2) == 0 ? 3 : machines));
            int shortest = random.Below(4) == 0 ? random.Between(10, 55) : random.Between(1, 20);
            if (random.Below(5) < 2) return new Style(machines, options, shortest, Spread: 0, Routed: true);
            int steps = random.Between((2 * machines + 2) / 3, 3 * machines / 2);
            return new Style(steps, options, shortest, Spread: random.Below(4) == 0 ? 0.3 : 1, Routed: false);
        }
    }
}
