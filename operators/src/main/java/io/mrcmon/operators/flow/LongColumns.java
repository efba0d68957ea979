package io.mrcmon.operators.flow;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * Writes a column in the narrowest of three widths. Flink copies each byte several times on its way
 * through the shuffle, and a batch's times and lengths seldom differ by much.
 */
final class LongColumns {
  // The bytes written for each value. CONSTANT and NEAR store differences from the first value.
  private static final int CONSTANT = 0;
  private static final int NEAR = Integer.BYTES;
  private static final int ANY = Long.BYTES;

  private ByteBuffer bytes = ByteBuffer.allocate(0);
  private int[] distances = new int[0];

  void write(long[] values, int size, DataOutputView out) throws IOException {
    long first = size == 0 ? 0 : values[0];
    int width = widthOf(values, size, first);
    out.writeByte(width);
    out.writeLong(first);
    makeRoom(size);
    if (width == ANY) {
      bytes.asLongBuffer().put(values, 0, size);
    } else if (width == NEAR) {
      int[] narrow = distances;
      for (int i = 0; i < size; i++) {
        narrow[i] = (int) (values[i] - first);
      }
      bytes.asIntBuffer().put(narrow, 0, size);
    }
    out.write(bytes.array(), 0, size * width);
  }

  void read(long[] values, int size, DataInputView in) throws IOException {
    int width = in.readByte();
    long first = in.readLong();
    makeRoom(size);
    in.readFully(bytes.array(), 0, size * width);
    if (width == ANY) {
      bytes.asLongBuffer().get(values, 0, size);
    } else if (width == NEAR) {
      int[] narrow = distances;
      bytes.asIntBuffer().get(narrow, 0, size);
      for (int i = 0; i < size; i++) {
        values[i] = first + narrow[i];
      }
    } else {
      Arrays.fill(values, 0, size, first);
    }
  }

  private static int widthOf(long[] values, int size, long first) {
    if (size == 0 || Arrays.equals(values, 0, size - 1, values, 1, size)) {
      return CONSTANT;
    }
    // After adding this, a value's high half is zero exactly when its difference from the first
    // fits an int.
    long shift = -first - Integer.MIN_VALUE;
    long bits = 0;
    for (int i = 0; i < size; i++) {
      bits |= values[i] + shift;
    }
    return bits >>> Integer.SIZE == 0 ? NEAR : ANY;
  }

  private void makeRoom(int size) {
    if (distances.length < size) {
      distances = new int[2 * size];
      bytes = ByteBuffer.allocate(2 * size * ANY).order(ByteOrder.LITTLE_ENDIAN);
    }
  }
}
