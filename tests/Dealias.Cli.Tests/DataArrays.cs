using Dealias.Cli.Formats;

namespace Dealias.Cli.Tests;

internal static class DataArrays
{
    extension(DataArray array)
    {
        /// <summary>A copy of the numbers.</summary>
        public double[] Values => [.. array.InBlocks().Blocks.SelectMany(block => block.ToArray())];
    }
}
