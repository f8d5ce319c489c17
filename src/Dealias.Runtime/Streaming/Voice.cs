using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Engine;
using Dealias.Model;

namespace Dealias.Streaming;

/// <summary>One matrix of responses, with all that depends on it. The inputs and their spectra do not, so two voices share them during a fade.</summary>
internal sealed unsafe class Voice<T> : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly SegmentConvolver<T>[] _segments;
    private readonly DirectHead<T> _head;

    public Voice(in Responses<T> responses, Extent head, SegmentConvolver<T>[] segments, int fadeLength)
    {
        (_segments, _head, Shares, FadeLength) = (segments, new DirectHead<T>(responses, head), new SegmentShare<T>[segments.Length], fadeLength);
        using Rollback rollback = new();
        for (int index = 0; index < segments.Length; index++)
        {
            Shares[index] = rollback.Add(new SegmentShare<T>(segments[index], responses));
        }

        rollback.Commit();
    }

    public SegmentShare<T>[] Shares { get; }

    /// <summary>The samples over which it takes over.</summary>
    public int FadeLength { get; }

    /// <summary>Is set by the stream once it will never touch this again.</summary>
    public bool IsRetired { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

    /// <summary>Computes a part of a hop of one output.</summary>
    /// <param name="output">Which output.</param>
    /// <param name="samples">The part's samples of the first input, which their past precedes.</param>
    /// <param name="pitch">The distance to the next input's.</param>
    /// <param name="part">Which samples of the hop.</param>
    /// <param name="result">Room for the part, and <see cref="DirectHead{T}.Overrun"/> more.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Play(int output, T* samples, long pitch, Extent part, T* result)
    {
        _head.Run(output, samples, pitch, (int)part.Length, result);
        for (int index = 0; index < Shares.Length; index++)
        {
            T* heard = Shares[index].Output(output) + _segments[index].Heard + part.Start;
            for (long at = 0, end = Shares[index].Paths[output].Length > 0 ? part.Length : 0; at < end; at += Vector<T>.Count)
            {
                (Vector.Load(result + at) + Vector.Load(heard + at)).Store(result + at);
            }
        }
    }

    public void Dispose() => Array.ForEach(Shares, share => share.Dispose());
}
