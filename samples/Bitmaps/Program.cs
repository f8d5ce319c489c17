// Blurs the left half of a picture and sharpens the right half, in the bitmap's own memory.
using System.Numerics.Tensors;
using Dealias;
using SkiaSharp;

if (args is not [string input, string result])
{
    Console.Error.WriteLine("Name a picture to read, and a PNG file to write.");
    return 2;
}

using SKCodec? codec = SKCodec.Create(input);
using SKBitmap? bitmap = codec is null ? null : SKBitmap.Decode(codec, codec.Info.WithColorType(SKColorType.Rgba8888).WithAlphaType(SKAlphaType.Unpremul));
if (bitmap is not { Width: >= 4, Height: >= 2 })
{
    Console.Error.WriteLine($"'{input}' cannot be read as a picture of at least 4×2 pixels.");
    return 1;
}

// Pixels are four bytes apart, and the view has three of them. So alpha is never written, and nor is a row's padding.
(int rows, int half) = (bitmap.Height, bitmap.Width / 2);
TensorSpan<byte> colours = new(bitmap.GetPixelSpan(), [rows, bitmap.Width, 3], [bitmap.RowBytes, 4, 1]);
TensorSpan<byte> left = colours[.., ..half, ..], right = colours[.., ^half.., ..];
ConvolutionOptions options = new() { Mode = ConvolutionMode.Same, Boundary = ConvolutionBoundary.Mirror, Axes = [0, 1] };

float[] bell = [.. Enumerable.Range(-9, 19).Select(distance => MathF.Exp(-distance * distance / 18f))];
TensorPrimitives.Divide(bell, bell.Sum(), bell);
using ConvolutionPlan<float> wide = new([rows, half, 3], [bell.Length, bell.Length, 1], options);
using PreparedKernel<float> blur = wide.PrepareSeparable([bell, bell]);
blur.Convolve(left, left);

using ConvolutionPlan<float> narrow = new([rows, half, 3], [3, 3, 1], options);
using PreparedKernel<float> sharpen = narrow.Prepare([0, -1, 0, -1, 5, -1, 0, -1, 0]);
sharpen.Convolve(right, right);

using SKData png = bitmap.Encode(SKEncodedImageFormat.Png, 100);
File.WriteAllBytes(result, png.ToArray());
return 0;
