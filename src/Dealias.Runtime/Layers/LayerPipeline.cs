using System.Numerics;
using Dealias.Arguments;
using Dealias.Engine;
using Dealias.Planning;

namespace Dealias.Layers;

/// <summary>A layer made ready to run, in either precision. It checks only the values of the kernels.</summary>
internal abstract unsafe class LayerPipeline : IDisposable
{
    /// <summary>The buffers and tables of one call, without the kernels' spectra.</summary>
    public abstract long WorkspaceBytes { get; }

    public static LayerPipeline Create(LayerRequest request, LayerBlueprint layer, void* kernels) => request.Element.IsSingle
        ? new LayerPipeline<float>(request, layer, (float*)kernels)
        : new LayerPipeline<double>(request, layer, (double*)kernels);

    /// <summary>The signal is read to its end before the output is written, so they may be the same memory.</summary>
    public abstract void Run(void* signal, void* output, bool correlates);

    /// <summary>Frees everything. No call may be running.</summary>
    public abstract void Dispose();
}

/// <inheritdoc/>
internal sealed unsafe class LayerPipeline<T> : LayerPipeline
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly ConvolutionRequest _channel;
    private readonly LayerBlueprint _layer;
    private readonly ChannelSteps<T> _steps;
    private readonly NativeBuffer _kernels;
    private readonly int _element;
    private readonly Lock _preparing = new();

    /// <summary>For convolution, then for correlation. Each is made by its first call, since the spectra are large.</summary>
    private readonly Direction?[] _directions = new Direction?[2];

    public LayerPipeline(LayerRequest request, LayerBlueprint layer, T* kernels)
    {
        (_channel, _layer, _element) = (request.Channel, layer, request.Element.Scalars);
        KernelChecks.Finite(kernels, request.KernelLength, _element, nameof(kernels));
        _steps = new ChannelSteps<T>(layer);
        Blueprint threaded = layer.Transform.WithThreads(layer.Threads);
        Calls = new CallPool<T>(threaded);
        WorkspaceBytes = threaded.WorkspaceBytes + (_steps.RoomScalars * sizeof(T));
        _kernels = new NativeBuffer(ScalarsOf(request.KernelLength) * sizeof(T));
        Scalars.Copy(kernels, (T*)_kernels.Start, ScalarsOf(request.KernelLength));
    }

    public override long WorkspaceBytes { get; }

    private CallPool<T> Calls { get; }

    public override void Run(void* signal, void* output, bool correlates)
    {
        Call<T> call = Calls.Rent();
        try
        {
            call.Begin(call.Detour(_steps.RoomScalars), default);
            Direction direction = Volatile.Read(ref _directions[correlates ? 1 : 0]) ?? Prepare(correlates, call);
            TransformSignal((T*)signal, direction, call);
            if (SpectraAreFinite(call))
            {
                Finish((T*)output, direction, call);
            }
            else
            {
                RunAroundNonFinite((T*)signal, (T*)output, direction, call);
            }
        }
        finally
        {
            call.End();
            Calls.Return(call);
        }
    }

    public override void Dispose()
    {
        Calls.Close();
        _kernels.Dispose();
        foreach (Direction? direction in _directions)
        {
            direction?.Sums.Dispose();
        }
    }

    private long ScalarsOf(long elements) => elements * _element;

    private Direction Prepare(bool correlates, Call<T> call)
    {
        lock (_preparing)
        {
            ref Direction? direction = ref _directions[correlates ? 1 : 0];
            if (direction is null)
            {
                ArrayView[] views = _channel.Views(correlates);
                Pinned<ArrayMap> maps = new([.. views.Select((view, array) => new ArrayMap(view, _layer.Transform.Layout.Storage, array))]);
                KernelSpectra<T> spectra = new(_layer.Transform, (long)_layer.Outputs * _layer.Inputs);
                long kernelScalars = ScalarsOf(_channel.KernelLength);
                for (long first = 0; first < (long)_layer.Outputs * _layer.Inputs; first += _layer.Inputs)
                {
                    T* kernels = (T*)_kernels.Start + (first * kernelScalars);
                    _steps.Transform(SpectrumTransform<T>.Kernel, kernels, kernelScalars, maps.Start, call);
                    for (int input = 0; input < _layer.Inputs; input++)
                    {
                        spectra.Store(first + input, _steps.Spectrum(input, call));
                    }
                }

                Volatile.Write(ref direction, new Direction(views, maps, _steps.SumsWith(spectra)));
            }

            return direction;
        }
    }

    private void TransformSignal(T* signal, Direction direction, Call<T> call) =>
        _steps.Transform(SpectrumTransform<T>.Signal, signal, ScalarsOf(_channel.SignalLength), direction.Maps.Start, call);

    private void Finish(T* output, Direction direction, Call<T> call)
    {
        direction.Sums.Run(call);
        _steps.Transform(SpectrumTransform<T>.Output, output, ScalarsOf(_channel.OutputLength), direction.Maps.Start, call);
    }

    /// <summary>
    /// Every value of a spectrum depends on the whole of its channel, so the first packet reveals a NaN or an infinity anywhere.
    /// </summary>
    private bool SpectraAreFinite(Call<T> call)
    {
        int packet = _layer.Transform.Target.Packet;
        for (int input = 0; input < _layer.Inputs; input++)
        {
            if (Samples<T>.FirstNonFinite(_steps.Spectrum(input, call), packet) < packet)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Starts again on a copy with zeros for what is not finite, and then marks the outputs that those values enter.</summary>
    private void RunAroundNonFinite(T* signal, T* output, Direction direction, Call<T> call)
    {
        (int signalLength, int outputLength) = (_channel.SignalLength, _channel.OutputLength);
        long scalars = ScalarsOf((long)_layer.Inputs * signalLength);
        long markScalars = Integers.CeilingDivide(((long)outputLength * sizeof(int)) + signalLength, sizeof(T));
        call.Begin(call.Detour(_steps.RoomScalars + scalars + markScalars), default);
        T* copy = call.Spectrum + _steps.RoomScalars;
        Span<int> counts = new(copy + scalars, outputLength);
        Span<bool> marked = new((int*)(copy + scalars) + outputLength, signalLength);
        marked.Clear();
        Scalars.Copy(signal, copy, scalars);
        for (long scalar = 0; (scalar += Samples<T>.FirstNonFinite(copy + scalar, scalars - scalar)) < scalars; scalar++)
        {
            copy[scalar] = T.Zero;
            marked[(int)(scalar / _element % signalLength)] = true;
        }

        TransformSignal(copy, direction, call);
        Finish(output, direction, call);
        SpoiledOutputs.Find(direction.Views, marked, counts);
        for (long channel = 0; channel < _layer.Outputs; channel++)
        {
            SpoiledOutputs.Spoil(counts, output + ScalarsOf(channel * outputLength), _element);
        }
    }

    /// <summary>What differs between convolution and correlation.</summary>
    private sealed record Direction(ArrayView[] Views, Pinned<ArrayMap> Maps, ChannelSteps<T>.Sums Sums);
}
