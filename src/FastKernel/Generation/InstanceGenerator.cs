using FastKernel.Generation;

namespace FastKernel;

/// <summary>Makes random instances.</summary>
public static class InstanceGenerator
{
    private const int TaillardModulus = int.MaxValue;

    /// <summary>An instance with the size and the features of a recipe.</summary>
    /// <exception cref="InputException">A size is out of range, or the horizon would overflow.</exception>
    public static Instance Generate(ShopRecipe recipe)
    {
        ArgumentNullException.ThrowIfNull(recipe);
        recipe.Validate();
        return new RecipeSampler(recipe).Build();
    }

    /// <summary>The job shop of Taillard's generator (1993). His published seeds give his 80 benchmark instances.</summary>
    /// <exception cref="InputException">A size is out of range, or a seed is not from 1 to 2147483646.</exception>
    public static Instance Taillard(int jobs, int machines, int timeSeed, int machineSeed)
    {
        new ShopRecipe(jobs, machines).Validate();
        if (timeSeed is < 1 or TaillardModulus || machineSeed is < 1 or TaillardModulus)
            throw new InputException($"the seeds of Taillard's generator must be from 1 to {TaillardModulus - 1}");

        var builder = new InstanceBuilder();
        var route = new int[machines];
        for (int machine = 0; machine < machines; machine++) builder.AddMachine();
        for (int job = 0; job < jobs; job++)
        {
            builder.AddJob();
            for (int step = 0; step < machines; step++) route[step] = step;
            for (int step = 0; step < machines; step++)
            {
                int other = Uniform(ref machineSeed, step, machines - 1);
                (route[step], route[other]) = (route[other], route[step]);
                builder.AddOperation(job, route[step], Uniform(ref timeSeed, 1, 99));
            }
        }
        return builder.Build();
    }

    /// <summary>The minimal standard generator of Park and Miller, scaled as Taillard scales it.</summary>
    private static int Uniform(ref int seed, int low, int high)
    {
        seed = (int)(16807L * seed % TaillardModulus);
        return low + (int)((double)seed / TaillardModulus * (high - low + 1));
    }
}
