using System.Numerics;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;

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
    public abstract void Run(void* signal, void* output, Direction direction);

    /// <summary>Frees everything. No call may be running.</summary>
    public abstract void Dispose();
}

/// <inheritdoc/>
internal sealed unsafe class LayerPipeline<T> : LayerPipeline
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Request _channel;
    private readonly LayerBlueprint _layer;
    private readonly ChannelSteps<T> _steps;
    private readonly NativeBuffer _kernels;
    private readonly int _element;
    private readonly Lock _preparing = new();

    /// <summary>For convolution, then for correlation. Each is made by its first call, since the spectra are large.</summary>
    private readonly Kernels?[] _prepared = new Kernels?[2];

    public LayerPipeline(LayerRequest request, LayerBlueprint layer, T* kernels)
    {
        (_channel, _layer, _element) = (request.Channel, layer, request.Element.Scalars);
        KernelChecks.Finite(kernels, request.KernelLength, _element, nameof(kernels));
        _steps = new ChannelSteps<T>(layer);
        Blueprint threaded = layer.Transform.WithThreads(layer.Threads);
        Calls = new CallPool<T>(threaded.Threads, threaded.ScratchScalars);
        WorkspaceBytes = threaded.WorkspaceBytes + (_steps.RoomScalars * sizeof(T));
        _kernels = new NativeBuffer(ScalarsOf(request.KernelLength) * sizeof(T));
        Scalars.Copy(kernels, (T*)_kernels.Start, ScalarsOf(request.KernelLength));
    }

    public override long WorkspaceBytes { get; }

    private CallPool<T> Calls { get; }

    public override void Run(void* signal, void* output, Direction direction)
    {
        Call<T> call = Calls.Rent();
        try
        {
            call.Begin(call.Room(_steps.RoomScalars), default);
            Kernels prepared = Volatile.Read(ref _prepared[(int)direction]) ?? Prepare(direction, call);
            TransformSignal((T*)signal, prepared, call);
            bool scales = prepared.Scaling.IsNeeded(_steps.Exponents(call));
            if (!scales && SpectraAreFinite(call))
            {
                Finish((T*)output, prepared, call);
            }
            else
            {
                RunOnCopy((T*)signal, (T*)output, prepared, scales ? _steps.Exponents(call).ToArray() : null, call);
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
        foreach (Kernels? prepared in _prepared)
        {
            prepared?.Sums.Dispose();
        }
    }

    private long ScalarsOf(long elements) => elements * _element;

    private Kernels Prepare(Direction direction, Call<T> call)
    {
        lock (_preparing)
        {
            ref Kernels? prepared = ref _prepared[(int)direction];
            if (prepared is null)
            {
                ArrayView[] views = _channel.Views(_channel.Problem, direction);
                Volatile.Write(ref prepared, TransformKernels(views, KernelsOf, call));
            }

            return prepared;
        }
    }

    private nint KernelsOf(int output) => (nint)((T*)_kernels.Start + ((long)output * _layer.Inputs * ScalarsOf(_channel.KernelLength)));

    /// <param name="views">One channel of each array.</param>
    /// <param name="kernelsOf">Gives the address of an output's C kernels.</param>
    /// <param name="call">The call.</param>
    private Kernels TransformKernels(ArrayView[] views, Func<int, nint> kernelsOf, Call<T> call)
    {
        Pinned<ArrayMap> maps = ArrayMap.Of(views, _layer.Transform.Layout.Storage);
        int[] exponents = new int[_layer.Outputs * _layer.Inputs];
        using Rollback rollback = new();
        KernelSpectra<T> spectra = rollback.Add(new KernelSpectra<T>(_layer.Transform, exponents.Length));
        for (int output = 0; output < _layer.Outputs; output++)
        {
            _steps.Transform(SpectrumTransform<T>.Kernel, (T*)kernelsOf(output), ScalarsOf(_channel.KernelLength), maps.Start, call);
            _steps.Exponents(call).CopyTo(exponents.AsSpan(output * _layer.Inputs));
            for (int input = 0; input < _layer.Inputs; input++)
            {
                spectra.Store((output * _layer.Inputs) + input, _steps.Spectrum(input, call));
            }
        }

        rollback.Commit();
        return new(views, maps, _steps.SumsWith(spectra), new(SafeRange<T>.Of(_channel, _layer.Transform.Recipe, _layer.Inputs), exponents));
    }

    private void TransformSignal(T* signal, Kernels prepared, Call<T> call) =>
        _steps.Transform(SpectrumTransform<T>.Signal, signal, ScalarsOf(_channel.SignalLength), prepared.Maps.Start, call);

    private void Finish(T* output, Kernels prepared, Call<T> call)
    {
        prepared.Sums.Run(call);
        _steps.Transform(SpectrumTransform<T>.Output, output, ScalarsOf(_channel.OutputLength), prepared.Maps.Start, call);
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
    /// <remarks>Given the exponents of the channels, it scales too.</remarks>
    private void RunOnCopy(T* signal, T* output, Kernels prepared, int[]? exponents, Call<T> call)
    {
        (long signalScalars, long outputScalars) = (ScalarsOf(_channel.SignalLength), ScalarsOf(_channel.OutputLength));
        long countScalars = (long)_channel.OutputLength * sizeof(long) / sizeof(T);
        call.Begin(call.Room(_steps.RoomScalars + countScalars + (_layer.Inputs * signalScalars)), default);
        T* counts = call.Spectrum + _steps.RoomScalars, copy = counts + countScalars;
        Scalars.Clear(counts, countScalars);
        Scalars.Copy(signal, copy, _layer.Inputs * signalScalars);
        SpoiledOutputs<T>.ClearNonFinite(copy, _layer.Inputs * signalScalars);
        SpoiledOutputs<T> spoiled = new(prepared.Views, 0, (long*)counts);
        for (int channel = 0; channel < _layer.Inputs; channel++)
        {
            spoiled.AddCorners(signal + (channel * signalScalars), 0);
        }

        spoiled.Integrate(0);
        if (exponents is null)
        {
            TransformSignal(copy, prepared, call);
            Finish(output, prepared, call);
        }
        else
        {
            RunScaled(copy, output, prepared, exponents, call);
        }

        for (int channel = 0; channel < _layer.Outputs; channel++)
        {
            spoiled.Mark(output + (channel * outputScalars), outputScalars, null);
        }
    }

    /// <summary>The kernels' scales depend on the signal's, so they are transformed anew.</summary>
    private void RunScaled(T* copy, T* output, Kernels prepared, int[] exponents, Call<T> call)
    {
        (LayerScaling<T> scaling, long signalScalars, long kernelScalars, long outputScalars) =
            (prepared.Scaling, ScalarsOf(_channel.SignalLength), ScalarsOf(_channel.KernelLength), ScalarsOf(_channel.OutputLength));
        using NativeBuffer kernels = new(_layer.Inputs * kernelScalars * sizeof(T));
        Kernels scaled = TransformKernels(prepared.Views, ScaledKernelsOf, call);
        using (scaled.Sums)
        {
            for (int input = 0; input < _layer.Inputs; input++)
            {
                Samples<T>.Scale(copy + (input * signalScalars), signalScalars, scaling.OfChannel(exponents, input));
            }

            TransformSignal(copy, scaled, call);
            Finish(output, scaled, call);
        }

        for (int channel = 0; channel < _layer.Outputs; channel++)
        {
            Samples<T>.Scale(output + (channel * outputScalars), outputScalars, -scaling.OfTerms(exponents, channel));
        }

        nint ScaledKernelsOf(int channel)
        {
            Scalars.Copy((T*)KernelsOf(channel), (T*)kernels.Start, _layer.Inputs * kernelScalars);
            for (int input = 0, terms = scaling.OfTerms(exponents, channel); input < _layer.Inputs; input++)
            {
                Samples<T>.Scale((T*)kernels.Start + (input * kernelScalars), kernelScalars, terms - scaling.OfChannel(exponents, input));
            }

            return (nint)kernels.Start;
        }
    }

    /// <summary>What differs between convolution and correlation.</summary>
    private sealed record Kernels(ArrayView[] Views, Pinned<ArrayMap> Maps, ChannelSteps<T>.Sums Sums, LayerScaling<T> Scaling);
}
