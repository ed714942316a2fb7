using FastKernel;

SolveResult result = Solver.Solve(Instance.Load(args[0]), new SolveOptions { TimeLimit = TimeSpan.FromMilliseconds(50) });
Console.WriteLine($"{result.Algorithm}: makespan {result.Makespan}");
return Verifier.Verify(result.Schedule).Count == 0 ? 0 : 1;
