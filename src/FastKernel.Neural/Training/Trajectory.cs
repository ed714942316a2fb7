using FastKernel.Neural.Policies;

namespace FastKernel.Neural.Training;

/// <summary>A decision of an episode, with what is to be learned from it.</summary>
/// <param name="Choice">The candidate that was taken.</param>
/// <param name="Probability">What the policy gave it at the time.</param>
/// <param name="Target">Its advantage; for PPO, its return.</param>
/// <param name="Share">Its weight in the loss. At 0 the network is not run.</param>
internal record struct Decision(int Choice, float Probability = 1, float Target = 0, float Share = 0);

/// <summary>An episode as its choices. Replaying them takes far less time than the network, so no graph is stored.</summary>
internal sealed class Trajectory(ChainShop shop)
{
    public ChainShop Shop => shop;

    public List<Decision> Decisions { get; } = [];

    public int Makespan { get; set; }

    /// <summary>Gives each decision a target, and makes the episode's loss the mean over them.</summary>
    public Trajectory Aim(Func<int, double> target)
    {
        for (int step = 0; step < Decisions.Count; step++)
            Decisions[step] = Decisions[step] with { Target = (float)target(step), Share = 1f / Decisions.Count };
        return this;
    }

    /// <summary>Measures the state before each decision.</summary>
    public int[] Measure(Func<Episode, int> measure)
    {
        Episode episode = shop.NewEpisode();
        var values = new int[Decisions.Count];
        for (int step = 0; step < values.Length; step++)
        {
            values[step] = measure(episode);
            episode.Take(Decisions[step].Choice);
        }
        return values;
    }
}
