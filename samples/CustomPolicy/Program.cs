// A playout policy of one's own: measured beside the built-in one, and then used as the bias of GNRPA.
//   dotnet run --project samples/CustomPolicy [INSTANCE]
using System.Numerics;
using FastKernel;

Instance shop = args is [var path] ? Instance.Load(path) : InstanceGenerator.Taillard(15, 15, timeSeed: 1, machineSeed: 2);
var policy = new EarlyStartLongJob(Haste: 10, Foresight: 1.5f);
var options = new PlayoutOptions { Count = 20_000 };

Print("eet", PlayoutRunner.Run(shop, options));
Print("own", PlayoutRunner.RunPolicy(shop, policy, options));

SolveResult result = Solver.Solve(shop, new SolveOptions { Algorithm = Algorithms.Gnrpa.WithBias(policy), Iterations = 20_000 });
Console.WriteLine($"gnrpa with it as the bias: best {result.Makespan}");
return Verifier.Verify(result.Schedule).Count == 0 ? 0 : 1;

static void Print(string name, PlayoutResult result) => Console.WriteLine(
    $"{name}: mean {result.MeanMakespan:F1}, best {result.BestMakespan}, {result.PlayoutsPerSecond:N0} playouts a second");

/// <summary>Favours what can start early, and the jobs that have much work left.</summary>
internal readonly record struct EarlyStartLongJob(float Haste, float Foresight) : IPlayoutPolicy
{
    // What does not depend on the schedule is worked out once, for each (operation, machine) pair.
    public void Prepare(Instance shop, float meanDuration, Span<float> priors)
    {
        var workLeft = new float[shop.JobCount];
        for (int operation = shop.OperationCount - 1, end = priors.Length; operation >= 0; operation--)
        {
            ReadOnlySpan<int> durations = shop.DurationsOf(operation);
            float work = workLeft[shop.JobOf(operation)] += durations.ToArray().Min() / meanDuration;
            priors[(end - durations.Length)..end].Fill(Foresight * work);
            end -= durations.Length;
        }
    }

    // The rest runs in the kernel's inner loop, on one candidate from each of several playouts.
    public Vector<float> Score(Candidates candidates) => candidates.Start * -Haste;
}
