using System.Numerics;
using Dealias.Engine;
using Dealias.Model;

namespace Dealias.Layers;

/// <summary>The parallel loops of a layer: transforms by channel, and sums by band. No step's arithmetic depends on the threads.</summary>
/// <remarks>
/// A call's <see cref="Call{T}.Spectrum"/> holds C spectra of inputs, then O sums, then the scratch of each thread but the first, then C
/// exponents.
/// </remarks>
internal sealed unsafe class ChannelSteps<T> : ISteps<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly LayerBlueprint _layer;
    private readonly long _stride;
    private readonly long _scratchOffset;
    private readonly long _scratchScalars;

    /// <summary>It has the tables, so it waits for the first transform. That is of a kernel, and under the layer's lock.</summary>
    private SpectrumTransform<T>? _transform;

    public ChannelSteps(LayerBlueprint layer)
    {
        (_layer, _stride) = (layer, KernelSpectra<T>.StrideOf(layer.Transform));
        int line = NativeBuffer.Alignment / sizeof(T);
        _scratchOffset = Integers.RoundUp(checked(((long)layer.Inputs + layer.Outputs) * _stride), line);
        _scratchScalars = Integers.RoundUp(layer.Transform.Layout.SerialScalars, line);
        RoomScalars = _scratchOffset + ((Math.Min(layer.Threads, Math.Max(layer.Inputs, layer.Outputs)) - 1) * _scratchScalars) + layer.Inputs;
    }

    /// <summary>The size of a call's <see cref="Call{T}.Spectrum"/>.</summary>
    public long RoomScalars { get; }

    /// <summary>The spectrum of an input channel.</summary>
    public T* Spectrum(int channel, Call<T> call) => call.Spectrum + (channel * _stride);

    /// <summary>The exponents of the largest values of the C inputs that were last transformed.</summary>
    public Span<int> Exponents(Call<T> call) => new(call.Spectrum + RoomScalars - _layer.Inputs, _layer.Inputs);

    /// <summary>Transforms C signals or C kernels to the inputs' spectra, or the O sums to the outputs.</summary>
    /// <param name="array">Which of these, as <see cref="SpectrumTransform{T}"/> numbers them.</param>
    /// <param name="data">The first channel.</param>
    /// <param name="channelScalars">The size of a channel.</param>
    /// <param name="maps">The maps of one channel of each array.</param>
    /// <param name="call">The call.</param>
    public void Transform(int array, T* data, long channelScalars, ArrayMap* maps, Call<T> call)
    {
        _transform ??= new SpectrumTransform<T>(_layer.Transform);
        State state = new() { Array = array, Data = data, ChannelScalars = channelScalars, Maps = maps, Region = new(maps[array].View) };
        int count = array == SpectrumTransform<T>.Output ? _layer.Outputs : _layer.Inputs;

        // A last round that would leave threads idle is shared out within each transform, if that can use more of them.
        int spare = count % _layer.Threads;
        int whole = spare < _layer.Transform.Threads ? count - spare : count;
        if (whole > 0)
        {
            call.For(this, &state, whole, 0);
        }

        for (int channel = whole; channel < count; channel++)
        {
            Transform(state, channel, share: 1, call.Caller);
        }
    }

    public void Step(void* context, int index, Worker<T> worker) => Transform(*(State*)context, index, share: 0, worker);

    /// <summary>The loop that makes each output's sum Σ input[c]·kernel[o, c] from the inputs' spectra.</summary>
    public Sums SumsWith(KernelSpectra<T> kernels) => new(this, kernels);

    private void Transform(in State state, int channel, double share, Worker<T> worker)
    {
        Call<T> call = worker.Call;
        Job<T> job = new()
        {
            Maps = state.Maps,
            Scratch = worker.Seat == 0 ? call.Scratch : call.Spectrum + _scratchOffset + ((worker.Seat - 1) * _scratchScalars),
            Spectrum = ((state.Array == SpectrumTransform<T>.Output ? _layer.Inputs : 0L) + channel) * _stride,
            Share = share,
        };
        T* data = state.Data + (channel * state.ChannelScalars);
        if (state.Array != SpectrumTransform<T>.Output)
        {
            // Here the scan costs little, since it fetches what the transform is about to read.
            Exponents(call)[channel] = SafeRange<T>.Exponent(state.Region, data);
        }

        _transform!.Run(state.Array, data, job, worker);
    }

    /// <summary>The sums with one set of kernels, which it owns.</summary>
    internal sealed class Sums(ChannelSteps<T> steps, KernelSpectra<T> kernels) : ISteps<T>, IDisposable
    {
        public void Run(Call<T> call) => call.For(this, null, call.WantedChunks, 0);

        /// <summary>Goes band by band, so that one band of the inputs stays in a near cache for all the outputs.</summary>
        public void Step(void* context, int index, Worker<T> worker)
        {
            (_, int inputs, int outputs) = steps._layer;
            T* spectra = worker.Call.Spectrum;
            (nint start, nint count) = Call<T>.Chunk(kernels.Bands * outputs, index, worker.Call.WantedChunks);
            for (long item = start; item < start + count; item++)
            {
                (long band, long output) = Math.DivRem(item, outputs);
                T* sum = spectra + ((inputs + output) * kernels.SignalStride);
                kernels.Clear(band, sum);
                kernels.AddProducts(band, spectra, output * inputs, inputs, sum);
            }
        }

        public void Dispose() => kernels.Dispose();
    }

    private struct State
    {
        public int Array;
        public T* Data;
        public long ChannelScalars;
        public ArrayMap* Maps;
        public Region<T> Region;
    }
}
