using FastKernel;
using FastKernel.Neural;

foreach (Algorithm policy in NeuralAlgorithms.All)
{
    SolveResult result = Solver.Solve(Instance.Load(args[0]), new SolveOptions { Algorithm = policy });
    Console.WriteLine($"{result.Algorithm}: makespan {result.Makespan}");
    if (Verifier.Verify(result.Schedule).Count > 0) return 1;
}
return 0;
