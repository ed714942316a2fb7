using FastKernel.Neural.Policies;

namespace FastKernel.Neural.Training;

/// <summary>L2D's training: PPO, where the reward is the fall in the largest earliest end.</summary>
internal sealed class ProximalPolicy(TrainingSettings settings) : TrainingMethod(settings)
{
    private const float Clip = 0.2f, PolicyWeight = 2;

    /// <summary>
    /// Brings the returns of small shops to about 1, where the critic's error does not drown the policy's loss.
    /// </summary>
    private const double MeanDurationsPerReturn = 4;

    public override bool HasCritic => true;

    public override double LearningRate(int step) => Settings.LearningRate;

    public override IEnumerable<Trajectory> Collect(Learner learner, Rng random)
    {
        Trajectory played = learner.Sample(DrawShop(ref random), 1, ref random)[0];

        // Undiscounted rewards telescope: a return is the bound at that state less the final makespan.
        var replay = (L2dEpisode)played.Shop.NewEpisode();
        foreach (Decision decision in played.Decisions) replay.Take(decision.Choice);
        int[] returns = Array.ConvertAll(replay.Bounds.ToArray(), bound => bound - played.Makespan);
        double unit = MeanDurationsPerReturn * played.Shop.Instance.MeanDuration;
        if (!Settings.StandardisesReturns) return [played.Aim(step => returns[step] / unit)];

        // This is the paper's way. It takes the makespan out of the returns and leaves only the shape of the bound's rise.
        double mean = returns.Average();
        double deviation = Math.Sqrt(returns.Sum(value => Math.Pow(value - mean, 2)) / (returns.Length - 1));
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
