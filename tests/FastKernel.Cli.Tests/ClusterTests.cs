using System.Diagnostics;
using System.Globalization;

namespace FastKernel.Cli.Tests;

public sealed class ClusterTests : ToolTest
{
    [Fact]
    public void Two_MPICH_ranks_share_a_campaign_that_resumes_after_one_is_killed()
    {
        string launcher = Child.Require("mpiexec.mpich", "mpiexec.hydra");

        // Each rank notes its process id and then becomes the tool.
        Write("rank.sh", "echo $$ > \"$(dirname \"$0\")/pid-$PMI_RANK\"\nexec \"$@\"\n");
        string[] command =
        [
            launcher, .. Arguments("-launcher fork -hosts 127.0.0.1 -iface lo -n 2 sh ~/rank.sh"), .. Child.Tool,
            .. Arguments("bench instances/ta41.txt instances/ta42.txt --seeds 20 -t 50ms --parallel 1 --warm-up 0 -o ~/runs"),
        ];

        using (var first = new Child(command, ("UCX_TLS", "self,sm")))
        {
            first.WaitUntil(() => new FileInfo(At("runs/runs-1.jsonl")) is { Exists: true, Length: > 0 });
            using var rank = Process.GetProcessById(int.Parse(Read("pid-1"), CultureInfo.InvariantCulture));
            rank.Kill();
            Assert.NotEqual(0, first.Finish().Status);
        }
        string[] survived = File.ReadAllLines(At("runs/runs-1.jsonl"));
        Assert.InRange(survived.Length, 1, 19);
        File.AppendAllText(At("runs/runs-1.jsonl"), survived[0][..100]);

        using var second = new Child(command, ("UCX_TLS", "self,sm"));
        Assert.Contains("Rank 1 of 2", second.Finish().Succeeded().Out);
        AssertEachRunOnce(40);
        string[] finished = File.ReadAllLines(At("runs/runs-1.jsonl"));
        Assert.Equal(20, finished.Length);
        Assert.Equal(survived, finished[..survived.Length]);
    }

    [Fact]
    public void The_sbatch_script_does_the_share_of_its_array_task()
    {
        Write("bin/fastkernel", $"#!/bin/sh\nexec '{string.Join("' '", Child.Tool)}' \"$@\"\n");
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(At("bin/fastkernel"), UnixFileMode.UserRead | UnixFileMode.UserExecute);

        string script = Folders.Repository("samples/slurm/campaign.sbatch");
        using var task = new Child(
            [Child.Require("bash"), script, .. Arguments("~/runs instances/ta01.txt -a spt --seeds 6")],
            ("PATH", $"{At("bin")}:{Environment.GetEnvironmentVariable("PATH")}"),
            ("SLURM_ARRAY_TASK_ID", "1"), ("SLURM_ARRAY_TASK_COUNT", "3"));

        Assert.StartsWith("Rank 1 of 3", task.Finish().Succeeded().Out);
        Assert.Equal([2, 5], Records().Select(run => (int)run["seed"]!).Order());
    }
}
