package io.mrcmon.formats.event;

import io.mrcmon.formats.trace.parse.BlockLayerStage;
import io.mrcmon.formats.trace.parse.Line;
import org.jspecify.annotations.Nullable;

/** Finds the stage of a line of blkparse's output, ahead of its parser. */
final class BlkparseAction {
  private static final int WORDS_BEFORE = 5;

  private BlkparseAction() {}

  /** Null for any other action, and for a line that is no event. */
  static @Nullable BlockLayerStage of(Line line) {
    byte[] bytes = line.bytes();
    int words = 0;
    for (int at = line.start(); at < line.end(); at++) {
      boolean startsWord = !isGap(bytes[at]) && (at == line.start() || isGap(bytes[at - 1]));
      if (startsWord && words++ == WORDS_BEFORE) {
        return switch (bytes[at]) {
          case 'Q', 'q' -> BlockLayerStage.Q;
          case 'D', 'd' -> BlockLayerStage.D;
          case 'C', 'c' -> BlockLayerStage.C;
          default -> null;
        };
      }
    }
    return null;
  }

  private static boolean isGap(byte b) {
    return b == ' ' || b == '\t';
  }
}
