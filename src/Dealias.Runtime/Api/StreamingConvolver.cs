using System.Numerics;
using System.Runtime.InteropServices;
using Dealias.Model;
using Dealias.Requests;

namespace Dealias;

/// <summary>Convolves one endless signal, such as a channel of audio, with a kernel, in chunks of any lengths.</summary>
/// <typeparam name="T"><see cref="float"/>, <see cref="double"/>, <see cref="ComplexSingle"/> or <see cref="Complex"/>.</typeparam>
/// <remarks>
/// Counting from the start of the stream, output[n] = Σ kernel[k]·input[n − <see cref="Latency"/> − k]. It is a
/// <see cref="MultichannelConvolver{T}"/> whose frames are single samples, and makes the same promises.
/// </remarks>
public sealed class StreamingConvolver<T> : IDisposable
    where T : unmanaged
{
    private readonly MultichannelConvolver<T> _matrix;

    /// <summary>Transforms a kernel, and allocates all that the stream will need.</summary>
    /// <param name="kernel">The impulse response. It is not read again.</param>
    /// <param name="latency">
    /// The samples by which the output is late, exactly: from 0 to 2²⁴. Some latency makes the stream cheaper.
    /// </param>
    /// <exception cref="ArgumentException">The kernel is empty, too long or not finite, or the latency is out of range.</exception>
    /// <exception cref="NotSupportedException"><typeparamref name="T"/> is another type.</exception>
    public StreamingConvolver(ReadOnlySpan<T> kernel, int latency = 0)
        : this(kernel, latency, sections: null) => _matrix.Rehearse();

    private StreamingConvolver(ReadOnlySpan<T> kernel, int latency, int[]? sections) =>
        _matrix = new MultichannelConvolver<T>(StreamRequest.OneChannel(Element.Of<T>(), kernel.Length, latency), kernel, this, sections);

    /// <inheritdoc cref="MultichannelConvolver{T}.Latency"/>
    public int Latency => _matrix.Latency;

    /// <inheritdoc cref="MultichannelConvolver{T}.TailLength"/>
    public int TailLength => _matrix.TailLength;

    /// <inheritdoc cref="MultichannelConvolver{T}.Process"/>
    public void Process(ReadOnlySpan<T> input, Span<T> output) => _matrix.Process(input, output);

    /// <param name="kernel">A kernel that is no longer than the first. It is not read again.</param>
    /// <param name="fadeLength">The samples that the fade takes. With 0 or 1, the change is sudden.</param>
    /// <inheritdoc cref="MultichannelConvolver{T}.SetKernel"/>
    public void SetKernel(ReadOnlySpan<T> kernel, int fadeLength = 2048) => _matrix.SetKernel(kernel, fadeLength);

    /// <inheritdoc cref="MultichannelConvolver{T}.Flush"/>
    public void Flush(Span<T> output) => _matrix.Flush(output);

    /// <inheritdoc cref="MultichannelConvolver{T}.Reset"/>
    public void Reset() => _matrix.Reset();

    /// <inheritdoc cref="MultichannelConvolver{T}.Dispose"/>
    public void Dispose() => _matrix.Dispose();

    /// <inheritdoc cref="MultichannelConvolver{T}.Rehearse"/>
    internal static void Rehearse()
    {
        // In either precision, bytes of 0x3F make ordinary numbers, and bytes of 0xFF make NaN.
        var samples = new T[400];
        MemoryMarshal.AsBytes(samples.AsSpan()).Fill(0x3F);
        using StreamingConvolver<T> stream = new(samples, 0, sections: [32, 64]);
        stream.SetKernel(samples, 40);
        MemoryMarshal.AsBytes(samples.AsSpan(0, 1)).Fill(0xFF);
        stream.Process(samples, samples);
        stream.Flush(samples.AsSpan(0, stream.TailLength));
        stream.Reset();
        _ = stream.Latency + stream._matrix.InputCount + stream._matrix.OutputCount;
    }
}
