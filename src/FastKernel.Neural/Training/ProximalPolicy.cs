using FastKernel.Neural.Policies;

namespace FastKernel.Neural.Training;

/// <summary>L2D's training: PPO, where the reward is the fall in the largest earliest end.</summary>
internal sealed class ProximalPolicy(TrainingSettings settings) : TrainingMethod(settings)
{
    private const float Clip = 0.2f, PolicyWeight = 2;

    public override bool HasCritic => true;

    public override double LearningRate(int step) => Settings.LearningRate;

    public override IEnumerable<Trajectory> Collect(Learner learner, Rng random)
    {
        Trajectory played = learner.Sample(DrawShop(ref random), 1, ref random)[0];
        if (played.Decisions.Count < 2) return [];

        // Undiscounted rewards telescope: a return is the bound at that state less the final makespan.
        int[] returns = played.Measure(state => ((L2dEpisode)state).LowerBound - played.Makespan);
        double mean = returns.Average(), deviation = Math.Sqrt(returns.Sum(value => Math.Pow(value - mean, 2)) / (returns.Length - 1));
        return [played.Aim(step => (returns[step] - mean) / (deviation + 1e-5))];
    }

    /// <summary>The advantage counts as a constant, so the critic learns from its own squared error alone.</summary>
    protected override float ChoiceLoss(in Decision decision, float probability, ref float value, out float byLog)
    {
        float advantage = decision.Target - value, ratio = probability / decision.Probability;
        float plain = ratio * advantage, clipped = Math.Clamp(ratio, 1 - Clip, 1 + Clip) * advantage;
        byLog = plain <= clipped ? -PolicyWeight * plain : 0;
        value = -2 * advantage;
        return advantage * advantage - PolicyWeight * Math.Min(plain, clipped);
    }
}
