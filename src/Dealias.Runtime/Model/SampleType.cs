namespace Dealias.Model;

/// <summary>What an array holds in place of each of the plan's scalars. The number of a whole type is its size in bytes.</summary>
internal enum SampleType
{
    Scalar,
    Byte,
    UInt16,
}
