using System.Numerics;
using System.Reflection;
using Dealias.Benchmarks.Suite;
using OpenCvSharp;

namespace Dealias.Benchmarks.Peers;

/// <summary>OpenCV's filter2D or sepFilter2D on one thread. Build with -p:WithOpenCv=true to have it.</summary>
internal sealed class OpenCvPeer : IDisposable
{
    private readonly Mat _signal;
    private readonly Mat _kernel;
    private readonly Mat _output = new();

    private OpenCvPeer(Mat signal, Mat kernel) => (_signal, _kernel) = (signal, kernel);

    public static bool IsAvailable { get; } =
        typeof(OpenCvPeer).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Any(entry => entry.Key == "HasOpenCv");

    /// <summary>The same filter of the same picture, once the two results are seen to agree.</summary>
    public static unsafe OpenCvPeer Beside<TSample>(PictureFilter<TSample> ours)
        where TSample : unmanaged, INumberBase<TSample>
    {
        Cv2.SetNumThreads(1);
        bool isBytes = typeof(TSample) == typeof(byte);
        OpenCvPeer peer = new(
            Mat.FromPixelData(ours.Rows, ours.Columns, isBytes ? MatType.CV_8UC(ours.Channels) : MatType.CV_32FC(ours.Channels), ours.Signal),
            Mat.FromPixelData(ours.Taps.Length / ours.Side, ours.Side, MatType.CV_32FC1, ours.Taps));
        ours.Run();
        peer.Run();
        var theirs = (TSample*)peer._output.DataPointer;
        for (int index = 0; index < ours.Output.Length; index++)
        {
            if (!(Math.Abs(double.CreateTruncating(theirs[index]) - double.CreateTruncating(ours.Output[index])) <= (isBytes ? 1 : 1e-3)))
            {
                throw new InvalidOperationException($"Sample {index} is {ours.Output[index]}, but OpenCV has {theirs[index]}.");
            }
        }

        return peer;
    }

    public void Run()
    {
        if (_kernel.Rows == 1)
        {
            Cv2.SepFilter2D(_signal, _output, _signal.Type(), _kernel, _kernel, borderType: BorderTypes.Reflect101);
        }
        else
        {
            Cv2.Filter2D(_signal, _output, _signal.Type(), _kernel, borderType: BorderTypes.Reflect101);
        }
    }

    public void Dispose()
    {
        _signal.Dispose();
        _kernel.Dispose();
        _output.Dispose();
    }
}
