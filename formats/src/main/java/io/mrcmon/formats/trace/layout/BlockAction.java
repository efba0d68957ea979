package io.mrcmon.formats.trace.layout;

import io.mrcmon.formats.trace.parse.BlockLayerStage;
import io.mrcmon.formats.trace.parse.Fields;
import org.jspecify.annotations.Nullable;

/** What Linux's block layer did with an I/O, for the events that bear on counting it. */
enum BlockAction {
  QUEUE(BlockLayerStage.Q, 1, 'q', "queue", "block_bio_queue:"),
  ISSUE(BlockLayerStage.D, 7, 'd', "issue", "block_rq_issue:"),
  COMPLETE(BlockLayerStage.C, 8, 'c', "complete", "block_rq_complete:"),
  REQUEUE(null, 6, 'r', "requeue", "block_rq_requeue:"),
  SPLIT(null, 13, 'x', "split", "block_split:");

  private static final BlockAction[] ALL = values();
  private static final @Nullable BlockAction[] BY_CODE = new BlockAction[256];
  private static final @Nullable BlockAction[] BY_LETTER = new BlockAction[256];

  static {
    for (BlockAction action : ALL) {
      BY_CODE[action.code] = action;
      BY_LETTER[action.letter] = action;
    }
  }

  private final @Nullable BlockLayerStage stage;
  private final int code;
  private final char letter;
  private final String word;
  private final String tracepoint;
  private final String perfEvent;

  BlockAction(
      @Nullable BlockLayerStage stage, int code, char letter, String word, String tracepoint) {
    this.stage = stage;
    this.code = code;
    this.letter = letter;
    this.word = word;
    this.tracepoint = tracepoint;
    perfEvent = "block:".concat(tracepoint);
  }

  /** By its number in linux/blktrace_api.h; null for any other action. */
  static @Nullable BlockAction ofCode(int code) {
    return BY_CODE[code];
  }

  /** By blkparse's letter, or by the word that the blk tracer prints for it when verbose. */
  static @Nullable BlockAction ofLetter(Fields words, int word) {
    if (words.end(word) - words.start(word) == 1) {
      return BY_LETTER[(words.bytes()[words.start(word)] | 0x20) & 0xFF];
    }
    for (BlockAction action : ALL) {
      if (words.is(word, action.word)) {
        return action;
      }
    }
    return null;
  }

  static @Nullable BlockAction ofTracepoint(Fields words, int word) {
    for (BlockAction action : ALL) {
      if (words.is(word, action.tracepoint) || words.is(word, action.perfEvent)) {
        return action;
      }
    }
    return null;
  }

  int code() {
    return code;
  }

  /** Null for an action that is never counted. */
  @Nullable BlockLayerStage stage() {
    return stage;
  }
}
