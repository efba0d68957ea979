package io.mrcmon.core.history;

import io.mrcmon.core.history.ColumnLog.Chunk;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.support.state.StateReader;
import java.util.Iterator;
import java.util.List;

/** Unpacks columns in order. */
final class ColumnCursor {
  private final Iterator<Chunk> chunks;
  private final ColumnPacker packer;
  private StateReader in = new StateReader(new byte[0]);
  private int left;

  /** Starts before the column at {@code index}. */
  ColumnCursor(String volume, List<Chunk> all, int index) {
    int chunk = 0;
    int skip = index;
    while (chunk < all.size() && skip >= all.get(chunk).columns()) {
      skip -= all.get(chunk++).columns();
    }
    chunks = all.listIterator(chunk);
    packer = new ColumnPacker(volume);
    for (; skip > 0; skip--) {
      next();
    }
  }

  Column next() {
    if (left == 0) {
      Chunk chunk = chunks.next();
      in = new StateReader(chunk.bytes());
      left = chunk.columns();
    }
    left--;
    return packer.read(in);
  }
}
