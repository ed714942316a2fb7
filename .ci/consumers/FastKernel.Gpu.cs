using FastKernel;
using FastKernel.Gpu;

using ComputeDevice device = Devices.Open(DeviceKind.Emulator)!;
var options = new SolveOptions { Algorithm = Algorithms.RandGreedy, Device = device, Iterations = 16 };
SolveResult result = Solver.Solve(Instance.Load(args[0]), options);
Console.WriteLine($"{result.Algorithm} on {device.Name}: makespan {result.Makespan}");
return Verifier.Verify(result.Schedule).Count == 0 ? 0 : 1;
