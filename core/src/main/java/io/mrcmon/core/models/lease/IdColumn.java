package io.mrcmon.core.models.lease;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import io.mrcmon.core.support.table.BlockTable;
import java.util.Arrays;

/** A key for each reference of a whole trace, numbered from 0 in the order of first use. */
final class IdColumn {
  /** Keeps a time plus an interval within an int. */
  private static final int MAX_REFERENCES = 1_000_000_000;

  private final BlockTable keys = new BlockTable(0, 0);
  private int[] ids = new int[16];
  private int size;

  void add(long key) {
    if (size == ids.length) {
      if (size == MAX_REFERENCES) {
        throw new IllegalStateException(
            "osl and vmin take at most a billion references for each volume");
      }
      ids = Arrays.copyOf(ids, Math.min(size + size / 2, MAX_REFERENCES));
    }
    int id = keys.find(key);
    ids[size++] = id == BlockTable.ABSENT ? keys.add(key) : id;
  }

  int idAt(int time) {
    return ids[time];
  }

  int size() {
    return size;
  }

  int distinct() {
    return keys.size();
  }

  void save(StateWriter out) {
    out.writeInt(size);
    for (int time = 0; time < size; time++) {
      out.writeLong(keys.block(ids[time]));
    }
  }

  void restore(StateReader in) {
    for (int left = in.readCount(); left > 0; left--) {
      add(in.readLong());
    }
  }
}
