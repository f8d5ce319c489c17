using Dealias;

namespace NativeAot;

/// <summary>The full convolution of two pictures of 1024 × 1024.</summary>
[ConvolutionPlan(L = 1024, Dim = 2)]
public partial class Blur;

/// <summary>The full convolution of two signals of 1024 samples.</summary>
[ConvolutionPlan(L = 1024)]
public partial class Echo;
