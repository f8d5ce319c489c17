using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace Dealias.Cli.Formats.Pictures;

/// <summary>The chunks in which PNG keeps an <see cref="Appearance"/>.</summary>
internal static class PngAppearance
{
    public static Appearance With(Appearance appearance, string name, ReadOnlySpan<byte> body) => name switch
    {
        "iCCP" when appearance.Profile is null => appearance with { Profile = Inflate(body) },
        "pHYs" when body.Length == 9 => appearance with
        {
            Density = (BinaryPrimitives.ReadUInt32BigEndian(body), BinaryPrimitives.ReadUInt32BigEndian(body[4..]), body[8] == 1),
        },
        "gAMA" or "cHRM" or "sRGB" or "cICP" when appearance.Chunks.All(chunk => chunk.Name != name) =>
            appearance with { Chunks = [.. appearance.Chunks, (name, body.ToArray())] },
        _ => appearance,
    };

    public static void Write(Stream stream, Picture picture, Appearance appearance)
    {
        if (appearance.ProfileFor(picture) is { } profile)
        {
            using MemoryStream body = new();
            body.Write("ICC profile\0\0"u8);
            using (ZLibStream deflate = new(body, CompressionLevel.Optimal, leaveOpen: true))
            {
                deflate.Write(profile);
            }

            PngChunks.Write(stream, "iCCP"u8, body.ToArray());
        }

        if (appearance.Density is var (across, down, hasUnit))
        {
            byte[] body = [.. new byte[8], (byte)(hasUnit ? 1 : 0)];
            BinaryPrimitives.WriteInt32BigEndian(body, (int)Math.Round(across));
            BinaryPrimitives.WriteInt32BigEndian(body.AsSpan(4), (int)Math.Round(down));
            PngChunks.Write(stream, "pHYs"u8, body);
        }

        foreach ((string name, byte[] body) in appearance.Chunks)
        {
            PngChunks.Write(stream, Encoding.ASCII.GetBytes(name), body);
        }
    }

    /// <summary>The profile follows a name, a zero and a method. Viewers ignore one that is damaged.</summary>
    private static byte[]? Inflate(ReadOnlySpan<byte> body)
    {
        try
        {
            using ZLibStream packed = new(new MemoryStream(body[Math.Min(body.IndexOf((byte)0) + 2, body.Length)..].ToArray()), CompressionMode.Decompress);
            using MemoryStream profile = new();
            byte[] buffer = new byte[4096];
            for (int count; profile.Length <= Appearance.MostProfileBytes && (count = packed.Read(buffer)) > 0;)
            {
                profile.Write(buffer, 0, count);
            }

            return profile.Length <= Appearance.MostProfileBytes ? profile.ToArray() : null;
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException)
        {
            return null;
        }
    }
}
