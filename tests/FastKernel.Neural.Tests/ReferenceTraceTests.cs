using System.Text.Json;
using FastKernel.Neural.Decoding;
using FastKernel.Neural.Storage;

namespace FastKernel.Neural.Tests;

public sealed class ReferenceTraceTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void TheAuthorsWeightsGiveTheAuthorsProbabilitiesAndMakespans(int index)
    {
        Policy policy = PolicyFile.Load(Folders.Shared("reference/l2d/trained-20x20.safetensors"));
        using var traces = JsonDocument.Parse(File.ReadAllText(Folders.Shared("reference/l2d/traces.json")));
        JsonElement trace = traces.RootElement[index], recorded = trace.GetProperty("probabilityOfJobAtStep");
        var shop = Instance.Load(Folders.Shared($"benchmarks/{trace.GetProperty("file").GetString()}"));

        Episode episode = policy.Shape.Prepare(shop).NewEpisode();
        int compared = 0;
        while (!episode.IsDone)
        {
            int[] jobs = [.. episode.Candidates.ToArray().Select(option => shop.JobOf(shop.OptionOperation[option]))];
            if (recorded.TryGetProperty($"{episode.Length}", out JsonElement expected))
            {
                float[] probabilities = Fixtures.Scores(policy, episode);
                Softmax.Apply(probabilities);
                foreach ((int job, float probability) in jobs.Zip(probabilities))
                    Assert.Equal(expected[job].GetDouble(), probability, 1e-4);
                compared++;
            }
            episode.Take(Array.IndexOf(jobs, trace.GetProperty("jobChosenAtStep")[episode.Length].GetInt32()));
        }

        var sequence = new int[shop.OperationCount];
        episode.WriteSequence(sequence);
        Assert.Equal(recorded.EnumerateObject().Count(), compared);
        Assert.Equal(trace.GetProperty("makespan").GetInt32(), episode.Makespan);
        Assert.Equal(episode.Makespan, Timeline.ToSchedule(shop, sequence).Verified().Makespan);
    }
}
