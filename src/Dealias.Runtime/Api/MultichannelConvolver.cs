using System.Numerics;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Requests;
using Dealias.Streaming;

namespace Dealias;

/// <summary>Convolves an endless signal of several channels with a matrix of kernels, such as a stereo room, in chunks of any lengths.</summary>
/// <typeparam name="T"><see cref="float"/>, <see cref="double"/>, <see cref="ComplexSingle"/> or <see cref="Complex"/>.</typeparam>
/// <remarks>
/// A frame has one sample of each channel, and frames follow each other. Counting them from the start of the stream,
/// output[n, o] = Σ kernels[o, i, k]·input[n − <see cref="Latency"/> − k, i]. The bits do not depend on how the stream is cut into chunks.
/// <see cref="Process"/>, <see cref="Flush"/> and <see cref="Reset"/> do not allocate, take a lock, compile or use another thread. One of
/// them may run at a time.
/// </remarks>
public sealed unsafe class MultichannelConvolver<T> : IDisposable
    where T : unmanaged
{
    private static volatile bool _isRehearsed;

    private readonly StreamRequest _request;
    private readonly PartitionedStream _stream;
    private readonly UseCount _uses;
    private readonly object _owner;
    private int _isBusy;

    /// <summary>Transforms the kernels, and allocates all that the stream will need.</summary>
    /// <param name="shape">The number of outputs and of inputs, each from 1 to 1024, and the taps of each kernel.</param>
    /// <param name="kernels">The impulse responses, dense in that shape. They are not read again. One that is all zeros costs nothing.</param>
    /// <param name="latency">The frames by which the output is late, exactly: from 0 to 2²⁴. Some latency makes the stream cheaper.</param>
    /// <exception cref="ArgumentException">The shape or the latency is out of range, or the kernels do not fit it or are not finite.</exception>
    /// <exception cref="NotSupportedException"><typeparamref name="T"/> is another type.</exception>
    public MultichannelConvolver(ReadOnlySpan<int> shape, ReadOnlySpan<T> kernels, int latency = 0)
        : this(StreamRequest.Matrix(Element.Of<T>(), [.. shape], kernels.Length, latency), kernels)
    {
        Rehearse();
    }

    /// <param name="request">The checked arguments.</param>
    /// <param name="kernels">The kernels.</param>
    /// <param name="owner">The public object that this serves, or null.</param>
    /// <param name="sections">The section lengths, or null to choose them.</param>
    internal MultichannelConvolver(StreamRequest request, ReadOnlySpan<T> kernels, object? owner = null, int[]? sections = null)
    {
        (_request, _owner) = (request, owner ?? this);
        int parts = request.Element.Scalars;
        Channels channels = new(parts * request.Outputs, parts * request.Inputs);
        Extent delays = new Extent(0, request.Taps).Shifted(request.Latency);
        Partitioning partitioning = sections is null ? Partitioning.Choose(delays, channels) : Partitioning.Of(delays, channels, sections);
        fixed (T* taps = kernels)
        {
            CheckFinite(taps, kernels.Length);
            _stream = request.Element.IsSingle
                ? new PartitionedStream<float>((float*)taps, channels, parts, partitioning, Processor.InstructionSets)
                : new PartitionedStream<double>((double*)taps, channels, parts, partitioning, Processor.InstructionSets);
        }

        _uses = new UseCount(_stream);
    }

    /// <summary>The samples in a frame of the input.</summary>
    public int InputCount => _request.Inputs;

    /// <summary>The samples in a frame of the output.</summary>
    public int OutputCount => _request.Outputs;

    /// <summary>The frames by which the output is late. The first so many are zero, to rounding.</summary>
    public int Latency => _request.Latency;

    /// <summary>The frames of output that follow the last input: the latency, plus the taps of the first kernels, less 1.</summary>
    public int TailLength => _request.Latency + _request.Taps - 1;

    /// <summary>Takes the next frames of the signal, and gives as many of the result.</summary>
    /// <param name="input">Any number of frames. A NaN or an infinity makes NaN of the frames whose sums it enters, and of no others.</param>
    /// <param name="output">As many frames. It may be the very same memory as the input, but must not overlap it in part.</param>
    /// <exception cref="ArgumentException">A length is wrong, or the output overlaps the input in part. The stream is as it was.</exception>
    /// <exception cref="InvalidOperationException">Another call is running.</exception>
    /// <exception cref="ObjectDisposedException">The convolver has been disposed.</exception>
    public void Process(ReadOnlySpan<T> input, Span<T> output)
    {
        int frames = _request.Frames(input.Length);
        _request.CheckOutput(output.Length, frames, "as many as the input");
        fixed (T* source = input, target = output)
        {
            Shapes.CheckOverlap(source, input.Length, nameof(input), target, output.Length, nameof(output));
            Enter();
            _stream.Process(source, target, frames);
            Leave();
        }
    }

    /// <summary>
    /// Changes the kernels. The output moves in equal steps from the old ones' result to the new ones', each over the whole past input.
    /// </summary>
    /// <param name="kernels">Kernels for the same channels, with no more taps than the first. They are not read again.</param>
    /// <param name="fadeLength">The frames that the fade takes. With 0 or 1, the change is sudden.</param>
    /// <remarks>
    /// The transforms are done on the calling thread, which may be any, and <see cref="Process"/> never waits for them. The fade starts
    /// within 16,384 frames, or if another is under way, within so many of its end. Kernels that are still waiting then are dropped for these.
    /// </remarks>
    /// <exception cref="ArgumentException">The kernels do not fit or are not finite, or the fade is negative. The stream is as it was.</exception>
    /// <exception cref="ObjectDisposedException">The convolver has been disposed.</exception>
    public void SetKernel(ReadOnlySpan<T> kernels, int fadeLength = 2048)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(fadeLength);
        int taps = _request.NewTaps(kernels.Length);
        _uses.Enter(_owner);
        try
        {
            fixed (T* start = kernels)
            {
                CheckFinite(start, kernels.Length);
                _stream.SetKernel(start, taps, fadeLength);
            }
        }
        finally
        {
            _uses.Leave();
        }
    }

    /// <summary>Ends the signal: gives the rest of the result, as if zeros followed, and then resets the stream.</summary>
    /// <param name="output">Room for exactly <see cref="TailLength"/> frames. To take the tail in chunks, process zeros instead.</param>
    /// <exception cref="ArgumentException">The output has another length. The stream is as it was.</exception>
    /// <exception cref="InvalidOperationException">Another call is running.</exception>
    /// <exception cref="ObjectDisposedException">The convolver has been disposed.</exception>
    public void Flush(Span<T> output)
    {
        _request.CheckOutput(output.Length, TailLength, nameof(TailLength));
        fixed (T* tail = output)
        {
            Enter();
            _stream.Process(null, tail, TailLength);
            _stream.Reset();
            Leave();
        }
    }

    /// <summary>Forgets the signal so far, with its tail and any fade. The stream is then as a new one with the latest kernels.</summary>
    /// <exception cref="InvalidOperationException">Another call is running.</exception>
    /// <exception cref="ObjectDisposedException">The convolver has been disposed.</exception>
    public void Reset()
    {
        Enter();
        _stream.Reset();
        Leave();
    }

    /// <summary>Frees the memory. Any thread may call this: a call that is running finishes first, undisturbed.</summary>
    public void Dispose() => _uses.Close();

    /// <summary>
    /// Takes a small stream through all that a real-time thread may do, once for each type, so that nothing is left to compile there. Each
    /// stream rehearses its own transforms.
    /// </summary>
    internal void Rehearse()
    {
        try
        {
            if (!_isRehearsed)
            {
                StreamingConvolver<T>.Rehearse();
                _isRehearsed = true;
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    private void CheckFinite(T* kernels, int length)
    {
        if (_request.Element.IsSingle)
        {
            KernelChecks.Finite((float*)kernels, length, _request.Element.Scalars, _request.KernelName);
        }
        else
        {
            KernelChecks.Finite((double*)kernels, length, _request.Element.Scalars, _request.KernelName);
        }
    }

    private void Enter()
    {
        _uses.Enter(_owner);
        if (Interlocked.Exchange(ref _isBusy, 1) == 1)
        {
            _uses.Leave();
            throw new InvalidOperationException("Another call is running on this convolver. Each stream needs a convolver of its own.");
        }
    }

    private void Leave()
    {
        Volatile.Write(ref _isBusy, 0);
        _uses.Leave();
    }
}
