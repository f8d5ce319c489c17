using System.Runtime.CompilerServices;
using Dealias.Engine;

namespace Dealias.Tests.Safety;

/// <summary>When memory is taken and given back, for every public type that holds any.</summary>
[Collection(nameof(Alone))]
public sealed class LifetimeTests
{
    public static TheoryData<string> Types => [.. Subject.Makers.Keys];

    [Fact]
    public void EveryPublicDisposableTypeIsASubject() => Assert.Equal(
        typeof(Recipe).Assembly.GetExportedTypes().Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(IDisposable)))
            .Select(type => type.Name).Order(),
        Subject.Makers.Keys.Order());

    [Theory]
    [MemberData(nameof(Types))]
    public void EachFailedAllocationThrowsLeaksNothingAndCanBeTriedAgain(string type)
    {
        (Array[] expected, int requests) = (null!, 0);
        using (CountingAllocator memory = new())
        using (Subject subject = Subject.Makers[type]())
        {
            (expected, requests) = ([.. subject.Calls.Select(call => call())], memory.Requests);
        }

        Assert.True(requests > 1);
        for (int refused = 1; refused <= requests; refused++)
        {
            using CountingAllocator memory = new() { Refused = refused };
            int failures = 0;
            using (Subject subject = Retried(Subject.Makers[type]))
            {
                Assert.Equal(expected, subject.Calls.Select(Retried).ToArray());
            }

            Assert.Equal((refused, 1, 0), (refused, failures, memory.LiveBuffers));

            T Retried<T>(Func<T> action)
            {
                try
                {
                    return action();
                }
                catch (OutOfMemoryException)
                {
                    failures++;
                    return action();
                }
            }
        }
    }

    [Fact]
    public void SizesPastWhatCanBeAddressedAreOutOfMemoryToo()
    {
        Assert.ThrowsAny<OutOfMemoryException>(() => new NativeBuffer(long.MaxValue));
        Assert.ThrowsAny<OutOfMemoryException>(() => new Pinned<double>(1L << 31));
    }

    [Theory]
    [MemberData(nameof(Types))]
    public void UseAfterDisposeThrowsAndAllocatesNothing(string type)
    {
        using CountingAllocator memory = new();
        using Subject subject = Used(type);
        subject.Value.Dispose();
        subject.Value.Dispose();
        int requests = memory.Requests;
        Assert.All(
            subject.Calls, call => Assert.Contains(type, Assert.Throws<ObjectDisposedException>(call).ObjectName, StringComparison.Ordinal));
        subject.Dispose();
        Assert.Equal((requests, 0), (memory.Requests, memory.LiveBuffers));
    }

    [Fact]
    public void APreparedKernelThrowsOnceItsPlanIsDisposed()
    {
        using Subject subject = Subject.Makers[typeof(PreparedKernel<>).Name]();
        subject.Parent!.Dispose();
        Assert.All(subject.Calls, call => Assert.Throws<ObjectDisposedException>(call));
    }

    [Theory]
    [MemberData(nameof(Types))]
    public void AForgottenObjectFreesItsMemory(string type)
    {
        using CountingAllocator memory = new();
        Forget(type, memory);
        AssertAllIsCollected(memory);
    }

    [Fact]
    public void AMillionCallsAllocateNothing()
    {
        using CountingAllocator memory = new();
        foreach (string type in Subject.Makers.Keys)
        {
            using Subject subject = Used(type);
            Repeat(subject.Calls[0], 1000);
            (int Requests, long Bytes) before = (memory.Requests, GC.GetAllocatedBytesForCurrentThread());
            Repeat(subject.Calls[0], 1_000_000 / Subject.Makers.Count);
            (int Requests, long Bytes) after = (memory.Requests, GC.GetAllocatedBytesForCurrentThread());
            Assert.Equal((type, before), (type, after));
        }

        static void Repeat(Func<Array> call, int count)
        {
            for (; count > 0; count--)
            {
                call();
            }
        }
    }

    [Fact]
    public void TenThousandPlansLeaveNothingBehind()
    {
        using CountingAllocator memory = new();
        MakePlans();
        Assert.True(memory.Requests > 20_000);
        AssertAllIsCollected(memory);

        // Every other plan is disposed, and the rest are forgotten.
        [MethodImpl(MethodImplOptions.NoInlining)]
        static void MakePlans()
        {
            (float[] input, float[] output) = (new float[100], new float[199]);
            for (int index = 0; index < 10_000; index++)
            {
                (int signal, int kernel) = (1 + (index % 100), 1 + (index / 100));
                ConvolutionPlan<float> plan = new([signal], [kernel], new() { Method = ConvolutionMethod.RightAngle });
                plan.Convolve(input.AsSpan(0, signal), input.AsSpan(0, kernel), output.AsSpan(0, plan.OutputLength));
                (index % 2 == 0 ? plan : null)?.Dispose();
            }
        }
    }

    private static Subject Used(string type)
    {
        Subject subject = Subject.Makers[type]();
        Array.ForEach(subject.Calls, call => call());
        return subject;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Forget(string type, CountingAllocator memory)
    {
        Subject subject = Used(type);
        Assert.True(memory.LiveBuffers > 0 && memory.LiveTables > 0);
        GC.KeepAlive(subject);
    }

    private static void AssertAllIsCollected(CountingAllocator memory)
    {
        GC.Collect();
        GC.WaitForPendingFinalizers();
        Assert.Equal((0, 0), (memory.LiveBuffers, memory.LiveTables));
    }
}
