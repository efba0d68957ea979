package io.mrcmon.formats.trace.layout;

import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.trace.parse.BinaryFormat;
import io.mrcmon.formats.trace.parse.ByteSource;
import io.mrcmon.formats.trace.parse.ParseOptions;
import io.mrcmon.formats.trace.parse.RecordCounts;
import io.mrcmon.formats.trace.parse.RequestSink;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;

/** A layout of little-endian records of one size, read many at a time. */
abstract class FixedRecordFormat implements BinaryFormat {
  private static final int RECORDS_AT_ONCE = 8192;

  /** Enough to tell the size of the records, and little for a live input to wait for. */
  private static final int SAMPLE_BYTES = 40;

  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** The size of the records, given the first of them. */
  abstract int recordBytes(ByteBuffer sample);

  /** Reads and skips {@code count} records, which are all in the source's window. */
  abstract void readRecords(
      ByteSource source, int recordBytes, int count, RequestSink sink, RecordCounts counts)
      throws IOException;

  @Override
  public final void read(
      List<ByteSource> parts, ParseOptions options, RequestSink sink, RecordCounts counts)
      throws IOException {
    ByteSource source = parts.get(0);
    source.need(SAMPLE_BYTES);
    int size = recordBytes(source.view());
    while (source.need(size)) {
      readRecords(source, size, Math.min(RECORDS_AT_ONCE, source.remaining() / size), sink, counts);
    }
    if (source.remaining() > 0) {
      counts.cutShort(source.place(), "record");
    }
  }

  static long u32(byte[] bytes, int at) {
    return Integer.toUnsignedLong((int) INTS.get(bytes, at));
  }

  static long i64(byte[] bytes, int at) {
    return (long) LONGS.get(bytes, at);
  }

  /** Adds {@code count} reads of one block each, whose ids and times the caller fills in. */
  static int extendWithIds(RequestBatch batch, int count) {
    int first = batch.extend(count);
    Arrays.fill(batch.lengths(), first, first + count, RequestBatch.ONE_BLOCK);
    Arrays.fill(batch.ops(), first, first + count, Op.READ.code());
    return first;
  }
}
