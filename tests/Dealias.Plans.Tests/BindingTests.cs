using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Dealias.Plans.Tests;

/// <summary>Arrays convert to tensor spans as they do to spans, and older compilers prefer neither.</summary>
public sealed class BindingTests
{
    private const string Program = """
        using System;
        using System.Numerics.Tensors;
        using Dealias;

        static class User
        {
            static void Run(ConvolutionPlan<float> plan, PreparedKernel<float> prepared, float[] x, float[,] image, Tensor<float> tensor, byte[] bytes)
            {
                CALL;
            }
        }
        """;

    [Theory]
    [InlineData("plan.Convolve(x, x, x)", "ReadOnlySpan<float>")]
    [InlineData("plan.Correlate(x, [1, 2], x.AsSpan())", "ReadOnlySpan<float>")]
    [InlineData("plan.Convolve(x, x, x, default)", "ReadOnlySpan<float>")]
    [InlineData("plan.Convolve(signal: x, kernel: x, output: x, cancellationToken: default, progress: null)", "ReadOnlySpan<float>")]
    [InlineData("plan.Convolve(image, image, image)", "float[*,*]")]
    [InlineData("prepared.Convolve(x, x)", "ReadOnlySpan<float>")]
    [InlineData("prepared.Correlate([1, 2], x, default)", "ReadOnlySpan<float>")]
    [InlineData("prepared.Correlate(image, image)", "float[*,*]")]
    [InlineData("plan.Convolve(tensor, x, tensor)", "ReadOnlyTensorSpan<float>")]
    [InlineData("prepared.Correlate(tensor.AsTensorSpan(), tensor)", "ReadOnlyTensorSpan<float>")]
    [InlineData("prepared.Convolve(bytes, bytes)", "ReadOnlyTensorSpan<byte>")]
    [InlineData("plan.PrepareSeparable([x, x])", "ReadOnlySpan<float[]>")]
    public void ACallBindsAlikeInEveryLanguageVersion(string call, string firstParameter)
    {
        foreach (LanguageVersion version in (LanguageVersion[])[LanguageVersion.CSharp12, LanguageVersion.CSharp13, LanguageVersion.CSharp14])
        {
            SyntaxTree tree = CSharpSyntaxTree.ParseText(Program.Replace("CALL", call), new CSharpParseOptions(version));
            SemanticModel model = CSharpCompilation.Create("User", [tree], Build.References, new(OutputKind.DynamicallyLinkedLibrary)).GetSemanticModel(tree);
            Assert.DoesNotContain(model.GetDiagnostics(), diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
            var method = (IMethodSymbol)model.GetSymbolInfo(tree.GetRoot().DescendantNodes().OfType<InvocationExpressionSyntax>().First()).Symbol;
            Assert.EndsWith(firstParameter, method.Parameters[0].Type.ToDisplayString());
        }
    }
}
