package io.streamfolio.input.parquet;

import com.github.luben.zstd.Zstd;
import io.streamfolio.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.lz4.LZ4SafeDecompressor;
import org.apache.parquet.format.CompressionCodec;
import org.xerial.snappy.Snappy;

/** Parquet's codecs. */
final class Compression {
  private Compression() {}

  static byte[] expand(CompressionCodec codec, byte[] packed, int from, int size)
      throws IOException {
    int length = packed.length - from;
    byte[] plain = new byte[size];
    long found =
        switch (length == 0 ? CompressionCodec.UNCOMPRESSED : codec) {
          case UNCOMPRESSED -> {
            System.arraycopy(packed, from, plain, 0, Math.min(length, size));
            yield length;
          }
          // Its native code trusts the length that the bytes state.
          case SNAPPY ->
              Snappy.uncompressedLength(packed, from, length) == size
                  ? Snappy.uncompress(packed, from, length, plain, 0)
                  : -1;
          case GZIP -> {
            try (InputStream in =
                new GZIPInputStream(new ByteArrayInputStream(packed, from, length), 1 << 16)) {
              int read = in.readNBytes(plain, 0, size);
              yield in.read() < 0 ? read : -1;
            }
          }
          case ZSTD -> Zstd.decompressByteArray(plain, 0, size, packed, from, length);
          case LZ4_RAW -> lz4().decompress(packed, from, length, plain, 0);
          case LZ4 -> framedLz4(packed, from, plain);
          default ->
              throw new BadInputException(
                  "is compressed with %s, which is not read. Write it with snappy, gzip, zstd or lz4."
                      .formatted(codec));
        };
    if (found != size) {
      throw new IOException("a page has another size than it states");
    }
    return plain;
  }

  private static LZ4SafeDecompressor lz4() {
    return LZ4Factory.fastestInstance().safeDecompressor();
  }

  /** Hadoop puts two lengths before each block. Other writers used this codec's name without. */
  private static int framedLz4(byte[] packed, int from, byte[] plain) {
    ByteBuffer frames = ByteBuffer.wrap(packed).position(from);
    int done = 0;
    while (frames.remaining() >= 8) {
      int size = frames.getInt();
      int length = frames.getInt();
      if (size < 0 || size > plain.length - done || length < 0 || length > frames.remaining()) {
        break;
      }
      done += lz4().decompress(packed, frames.position(), length, plain, done, size);
      frames.position(frames.position() + length);
    }
    return done == plain.length && !frames.hasRemaining()
        ? done
        : lz4().decompress(packed, from, packed.length - from, plain, 0);
  }
}
