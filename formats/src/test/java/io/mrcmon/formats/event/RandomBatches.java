package io.mrcmon.formats.event;

import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.support.hash.Hashes;
import java.util.List;
import java.util.SplittableRandom;

/** Batches with every kind of request, and awkward names. */
final class RandomBatches {
  private static final List<String> NAMES =
      List.of("db-1", "=\"a\",\\b", "\u76d8\ud83d\udcbe", "tab\there", "x".repeat(255));

  private RandomBatches() {}

  static RequestBatch of(SplittableRandom random) {
    RequestBatch batch = new RequestBatch(NAMES.get(random.nextInt(NAMES.size())), 0);
    int kinds = random.nextInt(32);
    for (int i = random.nextInt(1, 40); i > 0; i--) {
      long time = has(kinds, 1, random) ? random.nextLong(1L << 62) : RequestBatch.NO_TIME;
      Op op = has(kinds, 2, random) ? Op.ofCode(random.nextInt(4)) : Op.READ;
      boolean ranged = has(kinds, 4, random);
      long length =
          ranged ? random.nextLong(op == Op.DISCARD ? 1L << 50 : 1L << 31) : RequestBatch.ONE_BLOCK;
      long offset = ranged ? random.nextLong() >>> 1 : random.nextLong();
      long pc = has(kinds, 8, random) ? random.nextLong(1L << 48) : 0;
      String file = has(kinds, 16, random) ? NAMES.get(random.nextInt(NAMES.size())) : null;
      batch.add(time, op, offset, length, pc, file == null ? 0 : Hashes.ofText(file));
      if (file != null) {
        batch.label(Hashes.ofText(file), file);
      }
    }
    return batch;
  }

  private static boolean has(int kinds, int kind, SplittableRandom random) {
    return (kinds & kind) != 0 && random.nextInt(4) > 0;
  }
}
