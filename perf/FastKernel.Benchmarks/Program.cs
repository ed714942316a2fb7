using BenchmarkDotNet.Running;
using FastKernel.Benchmarks;

if (args is ["--check"]) return AllocationCheck.Run(typeof(Program).Assembly);
return BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args).Any(summary => summary.HasCriticalValidationErrors)
    ? 1
    : 0;
