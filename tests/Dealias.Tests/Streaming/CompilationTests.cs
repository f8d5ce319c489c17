using System.Numerics;
using System.Runtime;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Streaming;

public sealed class CompilationTests
{
    /// <summary>The library is loaded anew, so that nothing that other tests have compiled can help.</summary>
    [Theory]
    [InlineData(typeof(float), 2, 96_000, 0)]
    [InlineData(typeof(double), 1, 20, 0)]
    [InlineData(typeof(Complex), 1, 5000, 300)]
    public void NothingIsCompiledInTheStreamsThread(Type sample, int channels, int taps, int latency)
    {
        AssemblyLoadContext context = new(name: null);
        context.LoadFromAssemblyPath(typeof(CompilerServices.EdgeCodelet<>).Assembly.Location);
        context.LoadFromAssemblyPath(typeof(Recipe).Assembly.Location);
        Type tests = context.LoadFromAssemblyPath(typeof(CompilationTests).Assembly.Location).GetType(typeof(Audio).FullName);
        Assert.Equal(0L, tests.GetMethod(nameof(Audio.Compilations)).MakeGenericMethod(sample).Invoke(null, [channels, taps, latency]));
    }

    private static class Audio
    {
        /// <summary>A minute of sound, from kernels that start as zeros, with a fade, a NaN, one long chunk and a flush.</summary>
        [MethodImpl(MethodImplOptions.NoOptimization | MethodImplOptions.NoInlining)]
        public static long Compilations<T>(int channels, int taps, int latency)
            where T : unmanaged
        {
            using MultichannelConvolver<T> room = new([channels, channels, taps], new T[channels * channels * taps], latency);
            ReadOnlySpan<T> kernels = Values.Random<T>(channels * channels * taps, new Random(1)), whole = Values.Random<T>(channels << 18, new Random(2));
            ReadOnlySpan<T> block = whole[..(64 * channels)], spoiled = (T[])[Values.From<T>(double.NaN), .. block[1..]];
            Span<T> wholeOutput = new T[whole.Length], output = wholeOutput[..block.Length], tail = new T[room.TailLength * channels];
            long before = JitInfo.GetCompiledMethodCount(currentThread: true), setting = 0;
            for (int call = 0; call < 60 * 48_000 / 64; call++)
            {
                room.Process(call == 3000 ? spoiled : block, output);
                if (call == 1000)
                {
                    setting = JitInfo.GetCompiledMethodCount(currentThread: true);
                    room.SetKernel(kernels, 5000);
                    setting = JitInfo.GetCompiledMethodCount(currentThread: true) - setting;
                }
            }

            room.Process(whole, wholeOutput);
            room.Flush(tail);
            room.Reset();
            return JitInfo.GetCompiledMethodCount(currentThread: true) - before - setting;
        }
    }
}
