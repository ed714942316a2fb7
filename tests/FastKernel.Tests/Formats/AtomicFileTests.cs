using System.Diagnostics;
using FastKernel.Formats;
using static FastKernel.Tests.Formats.FormatChecks;

namespace FastKernel.Tests.Formats;

public sealed class AtomicFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_failed_write_leaves_the_earlier_file_and_nothing_else()
    {
        string path = folder.With("plan.json", "earlier");
        void FailMidway(Stream stream)
        {
            stream.Write(new byte[200_000]);
            stream.Flush();

            // What a process that was killed here would leave.
            Assert.Equal("earlier", File.ReadAllText(path));
            throw new IOException("No space left on device");
        }
        Assert.Equal(path, Refused(() => AtomicFile.Write(path, FailMidway), null, "No space left").File);
        Assert.Throws<OperationCanceledException>(() => AtomicFile.Write(path, _ => throw new OperationCanceledException()));
        Assert.Equal("earlier", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public void The_check_finds_an_unwritable_path_and_changes_nothing()
    {
        string existing = folder.With("plan.json", "earlier");
        AtomicFile.CheckWritable(existing);
        AtomicFile.CheckWritable(folder["new.json"]);
        Refused(() => AtomicFile.CheckWritable(folder["missing/plan.json"]), null, "its folder does not exist");
        Refused(() => AtomicFile.CheckWritable(folder["plan.json/inside.json"]), null, "cannot write");
        Refused(() => AtomicFile.CheckWritable(folder[new string('x', 300)]), null, "cannot write");
        Refused(() => AtomicFile.CheckWritable(folder.Root), null, "this is a folder");
        Refused(() => AtomicFile.CheckWritable(""), null, "empty");
        Assert.Equal([existing], Directory.GetFileSystemEntries(folder.Root));
        Assert.Equal("earlier", File.ReadAllText(existing));
    }

    [Fact]
    public void A_link_stays_a_link_and_the_file_keeps_its_permissions()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Needs Unix links and permissions");
            return;
        }
        string target = folder.With("plan.json", "earlier");
        File.SetUnixFileMode(target, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        File.CreateSymbolicLink(folder["latest"], "plan.json");
        AtomicFile.WriteText(folder["latest"], text => text.Write("new"));
        Assert.Equal(("plan.json", "new"), (new FileInfo(folder["latest"]).LinkTarget, File.ReadAllText(target)));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(target));
    }

    [Fact]
    public async Task A_pipe_is_written_into_and_not_replaced()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs named pipes in the file system");
        string pipe = folder["pipe"];
        using (Process mkfifo = Process.Start("mkfifo", [pipe])) await mkfifo.WaitForExitAsync();
        Task<Instance> reader =
            Task.Factory.StartNew(() => Instance.Load(pipe), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        Instance shop = InstanceGenerator.Generate(new ShopRecipe(300, 20));
        shop.Save(pipe);
        Assert.Equal(Numbers(shop), Numbers(await reader));
        Assert.Equal(0, new FileInfo(pipe).Length);
    }
}
