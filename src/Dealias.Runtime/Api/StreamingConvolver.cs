using System.Numerics;
using Dealias.Engine;
using Dealias.Requests;
using Dealias.Streaming;
using static System.FormattableString;

namespace Dealias;

/// <summary>Convolves one endless signal, such as a channel of audio, with a fixed kernel, in chunks of any lengths.</summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
/// <remarks>
/// Counting from the start of the stream, output[n] = Σ kernel[k]·input[n − <see cref="Latency"/> − k]. The bits do not depend on how the
/// stream is cut into chunks. After the constructor, nothing allocates, takes a lock or uses another thread. One call may run at a time.
/// </remarks>
public sealed unsafe class StreamingConvolver<T> : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int MostLatency = 1 << 24;

    private readonly PartitionedStream<T> _stream;
    private readonly UseCount _uses;

    /// <summary>Transforms a kernel, and allocates all that the stream will need.</summary>
    /// <param name="kernel">The impulse response. It is not read again.</param>
    /// <param name="latency">
    /// The samples by which the output is late, exactly: from 0 to 2²⁴. Some latency makes the stream cheaper.
    /// </param>
    /// <exception cref="ArgumentException">The kernel is empty, too long or not finite, or the latency is out of range.</exception>
    /// <exception cref="NotSupportedException"><typeparamref name="T"/> is another type.</exception>
    public StreamingConvolver(ReadOnlySpan<T> kernel, int latency = 0)
    {
        if (typeof(T) != typeof(float) && typeof(T) != typeof(double))
        {
            throw new NotSupportedException($"The sample type is {typeof(T).Name}, but it should be float or double.");
        }

        if (latency is < 0 or > MostLatency)
        {
            throw new ArgumentOutOfRangeException(
                nameof(latency), latency, Invariant($"The latency should be 0 to {MostLatency} samples."));
        }

        if (kernel.IsEmpty || kernel.Length > int.MaxValue - latency)
        {
            throw new ArgumentException(
                Invariant($"The kernel has {kernel.Length} taps, but it should have 1 to {int.MaxValue - latency}."), nameof(kernel));
        }

        fixed (T* taps = kernel)
        {
            KernelChecks.Finite(taps, kernel.Length, 1, nameof(kernel));
        }

        (Latency, TailLength) = (latency, latency + kernel.Length - 1);
        _stream = new PartitionedStream<T>(kernel, Partitioning.Choose(kernel.Length, latency), Processor.InstructionSets);
        _uses = new UseCount(_stream);
    }

    /// <summary>The samples by which the output is late. The first so many outputs are zero, to rounding.</summary>
    public int Latency { get; }

    /// <summary>The outputs that follow the last input: the latency, plus the kernel's length, less 1.</summary>
    public int TailLength { get; }

    /// <summary>Takes the next samples of the signal, and gives as many of the result.</summary>
    /// <param name="input">
    /// Any number of samples. A NaN or an infinity makes NaN of the outputs whose sums it enters, and of no others.
    /// </param>
    /// <param name="output">As many samples. It may be the very same memory as the input, but must not overlap it in part.</param>
    /// <exception cref="ArgumentException">
    /// The lengths differ, or the output overlaps the input in part. The stream is as it was.
    /// </exception>
    /// <exception cref="InvalidOperationException">Another call is running.</exception>
    /// <exception cref="ObjectDisposedException">The convolver has been disposed.</exception>
    public void Process(ReadOnlySpan<T> input, Span<T> output)
    {
        CheckLength(output, input.Length, "as many as the input");
        fixed (T* source = input, target = output)
        {
            Shapes.CheckOverlap(source, input.Length, nameof(input), target, output.Length, nameof(output));
            Enter();
            _stream.Process(source, target, input.Length);
            _uses.Leave();
        }
    }

    /// <summary>Ends the signal: gives the rest of the result, as if zeros followed, and then resets the stream.</summary>
    /// <param name="output">Room for exactly <see cref="TailLength"/> samples. To take the tail in chunks, process zeros instead.</param>
    /// <exception cref="ArgumentException">The output has another length. The stream is as it was.</exception>
    /// <exception cref="InvalidOperationException">Another call is running.</exception>
    /// <exception cref="ObjectDisposedException">The convolver has been disposed.</exception>
    public void Flush(Span<T> output)
    {
        CheckLength(output, TailLength, nameof(TailLength));
        fixed (T* tail = output)
        {
            Enter();
            output.Clear();
            _stream.Process(tail, tail, output.Length);
            _stream.Reset();
            _uses.Leave();
        }
    }

    /// <summary>Forgets the signal so far, with its tail. The stream is then as it was when new.</summary>
    /// <exception cref="InvalidOperationException">Another call is running.</exception>
    /// <exception cref="ObjectDisposedException">The convolver has been disposed.</exception>
    public void Reset()
    {
        Enter();
        _stream.Reset();
        _uses.Leave();
    }

    /// <summary>Frees the memory. Any thread may call this: a call that is running finishes first, undisturbed.</summary>
    public void Dispose() => _uses.Close();

    private static void CheckLength(Span<T> output, int expected, string reason)
    {
        if (output.Length != expected)
        {
            throw new ArgumentException(
                Invariant($"The output has {output.Length} samples, but it should have {reason}, {expected}."), nameof(output));
        }
    }

    private void Enter()
    {
        if (_uses.Enter(this) > 1)
        {
            _uses.Leave();
            throw new InvalidOperationException("Another call is running on this convolver. Each stream needs a convolver of its own.");
        }
    }
}
