package io.mrcmon.formats.trace.layout;

import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.trace.parse.ByteSource;
import io.mrcmon.formats.trace.parse.RecordCounts;
import io.mrcmon.formats.trace.parse.RequestSink;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Little-endian 32-bit block ids, and nothing else. */
final class U32leFormat extends FixedRecordFormat {
  private static final int MIN_IDS = 64;
  private static final int MAX_IDS = 8192;
  private static final int MAX_RECORD_WORDS = 12;

  @Override
  public String name() {
    return "u32le";
  }

  @Override
  int recordBytes() {
    return Integer.BYTES;
  }

  /**
   * Any bytes can be read as ids, so this checks two signs of real ones. Their top bits are clear,
   * unlike those of text or compressed data. And they look alike at every position, unlike the
   * fields of a wider record.
   */
  @Override
  public boolean fits(ByteBuffer sample) {
    int[] bits = new int[Math.min(MAX_IDS, sample.limit() / Integer.BYTES)];
    int large = 0;
    int zeros = 0;
    for (int i = 0; i < bits.length; i++) {
      bits[i] = Integer.SIZE - Integer.numberOfLeadingZeros(sample.getInt(i * Integer.BYTES));
      large += bits[i] > 29 ? 1 : 0;
      zeros += bits[i] == 0 ? 1 : 0;
    }
    boolean fits = bits.length >= MIN_IDS && large <= bits.length / 10 && zeros < bits.length / 3;
    for (int words = 2; fits && words <= MAX_RECORD_WORDS && bits.length / words >= 16; words++) {
      fits = spreadOfMeans(bits, words) < 4;
    }
    return fits;
  }

  private static double spreadOfMeans(int[] bits, int lanes) {
    int rows = bits.length / lanes;
    int least = Integer.MAX_VALUE;
    int most = 0;
    for (int lane = 0; lane < lanes; lane++) {
      int sum = 0;
      for (int row = 0; row < rows; row++) {
        sum += bits[row * lanes + lane];
      }
      least = Math.min(least, sum);
      most = Math.max(most, sum);
    }
    return (double) (most - least) / rows;
  }

  @Override
  void readRecords(ByteSource source, int count, RequestSink sink, RecordCounts counts) {
    RequestBatch batch = sink.batchOf(null);
    int first = extendWithIds(batch, count);
    Arrays.fill(batch.timesMicros(), first, first + count, RequestBatch.NO_TIME);
    long[] ids = batch.offsets();
    byte[] bytes = source.bytes();
    int start = source.position();
    for (int i = 0; i < count; i++) {
      ids[first + i] = u32(bytes, start + i * Integer.BYTES);
    }
    source.skip(count * Integer.BYTES);
    counts.addRead(count);
  }
}
