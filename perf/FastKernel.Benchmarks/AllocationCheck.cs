using System.Linq.Expressions;
using System.Reflection;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Parameters;
using BenchmarkDotNet.Running;

namespace FastKernel.Benchmarks;

/// <summary>
/// Runs every benchmark case without timing it, and fails if one throws or allocates once it is warm. It calls the methods
/// itself: a dry job counts the bytes of every thread in the process, the harness's too, and so is never exactly zero.
/// </summary>
internal static class AllocationCheck
{
    /// <summary>The category of a benchmark that is no hot loop, and may allocate.</summary>
    private const string Exempt = "Allocates";

    public static int Run(Assembly assembly)
    {
        BenchmarkCase[] cases =
        [
            .. assembly.GetExportedTypes()
                .Where(type => !type.IsAbstract && type.GetMethods().Any(method => method.IsDefined(typeof(BenchmarkAttribute))))
                .SelectMany(type => BenchmarkConverter.TypeToBenchmarks(type).BenchmarksCases),
        ];
        int failures = 0;
        foreach (BenchmarkCase benchmark in cases)
        {
            long bytes = Allocated(benchmark);
            bool fails = bytes > 0 && !benchmark.Descriptor.HasCategory(Exempt);
            string name = $"{benchmark.Descriptor.DisplayInfo} {benchmark.Parameters.DisplayInfo}";
            Console.WriteLine($"{(fails ? "FAILED" : "ok"),-7}{bytes,10:N0} B  {name}");
            if (fails) failures++;
        }
        Console.WriteLine($"{failures} of {cases.Length} benchmark cases allocate in a hot loop.");
        return failures == 0 && cases.Length > 0 ? 0 : 1;
    }

    private static long Allocated(BenchmarkCase benchmark)
    {
        Descriptor target = benchmark.Descriptor;
        object owner = Activator.CreateInstance(target.Type)!;
        foreach (ParameterInstance parameter in benchmark.Parameters.Items.Where(parameter => !parameter.IsArgument))
        {
            if (target.Type.GetProperty(parameter.Name) is { } property) property.SetValue(owner, parameter.Value);
            else target.Type.GetField(parameter.Name)!.SetValue(owner, parameter.Value);
        }

        // Reflection would box the result, and that would count.
        IEnumerable<Expression> arguments = target.WorkloadMethod.GetParameters()
            .Select(parameter => Expression.Constant(benchmark.Parameters[parameter.Name!], parameter.ParameterType));
        Action workload =
            Expression.Lambda<Action>(Expression.Call(Expression.Constant(owner), target.WorkloadMethod, arguments)).Compile();

        long Once()
        {
            target.IterationSetupMethod?.Invoke(owner, null);
            long before = GC.GetAllocatedBytesForCurrentThread();
            workload();
            long bytes = GC.GetAllocatedBytesForCurrentThread() - before;
            target.IterationCleanupMethod?.Invoke(owner, null);
            return bytes;
        }

        target.GlobalSetupMethod?.Invoke(owner, null);
        Once();
        long warm = Once();
        target.GlobalCleanupMethod?.Invoke(owner, null);
        return warm;
    }
}
