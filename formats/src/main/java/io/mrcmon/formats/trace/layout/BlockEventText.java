package io.mrcmon.formats.trace.layout;

import io.mrcmon.core.requests.Op;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.Fields;
import io.mrcmon.formats.trace.parse.Line;
import io.mrcmon.formats.trace.parse.LineKind;
import io.mrcmon.formats.trace.parse.Numbers;
import io.mrcmon.formats.trace.parse.RejectReason;
import io.mrcmon.formats.trace.parse.RequestSink;

/**
 * Reads the end of a block event's line: {@code RWBS ... sector + sectors [process]}. blkparse, the
 * blk tracer and the tracepoints all print it so.
 */
final class BlockEventText {
  private static final int LONGEST_ACTION = "unplug_timer".length();

  private final Fields words;
  private final RequestSink sink;
  private boolean namesProcesses;

  /** The caller splits each line into these words. */
  BlockEventText(Fields words, RequestSink sink) {
    this.words = words;
    this.sink = sink;
  }

  /** The index of the action, given the word that is either it or the cgroup before it. */
  static int actionAt(Fields words, int word) {
    if (word + 1 < words.count()
        && words.end(word) - words.start(word) == 1
        && isLetters(words, word)) {
      return word;
    }
    // A cgroup is printed as its path, or as two numbers with a comma between.
    boolean cgroup = word + 2 < words.count() && !isLetters(words, word) && words.plain(word) < 0;
    int action = cgroup ? word + 1 : word;
    if (action + 1 >= words.count()) {
      throw new BadInputException(
          RejectReason.MISSING, "the event ends before its action and flags");
    }
    if (words.end(action) - words.start(action) > LONGEST_ACTION || !isLetters(words, action)) {
      throw BadInputException.value("action", words.text(action), "is not one such as Q, D or C");
    }
    return action;
  }

  /**
   * Adds the event's request, if it makes one.
   *
   * @param alwaysRanged whether even an event without data has its sector and sectors
   */
  LineKind add(
      Line line,
      Devices.Device device,
      BlockAction action,
      int flags,
      long timeMicros,
      boolean alwaysRanged) {
    int sign = flags + 2;
    String mark = action == BlockAction.SPLIT ? "/" : "+";
    // A tracepoint has a command's bytes before the sector. A sign in the process's name is none.
    while (sign < words.count() && !opensBracket(sign - 1) && !words.is(sign, mark)) {
      sign++;
    }
    boolean ranged = sign + 1 < words.count() && !opensBracket(sign - 1);
    if (alwaysRanged && !ranged) {
      throw noRange();
    }
    if (action.stage() != null) {
      checkWhole(line, flags, ranged);
    }
    if (!device.needs(action)) {
      return LineKind.IGNORED;
    }
    long number = ranged ? words.sizeBytes(sign + 1, "length", Numbers.SECTOR) : 0;
    if (action == BlockAction.SPLIT) {
      device.add(action, timeMicros, null, number, 0);
      return LineKind.IGNORED;
    }
    Op op = Rwbs.op(words, flags, number > 0);
    if (op == Op.WRITE && action != BlockAction.COMPLETE && Rwbs.isZoneAppend(words, flags)) {
      sink.note(
          "appends to a zone show their place only when they complete; count with --action c");
    }
    boolean moves = op != null && op != Op.FLUSH;
    long offset = moves ? words.sizeBytes(sign - 1, "sector", Numbers.SECTOR) : 0;
    return device.add(action, timeMicros, op, offset, moves ? number : 0)
        ? LineKind.USED
        : LineKind.IGNORED;
  }

  /** A cut within the length would leave a number, so only the missing process shows it. */
  private void checkWhole(Line line, int flags, boolean ranged) {
    boolean closed = line.bytes()[line.end() - 1] == ']' || line.indexOf("]") >= 0;
    if (!closed && (namesProcesses || !ranged)) {
      throw new BadInputException(RejectReason.MISSING, "the event ends before its [process]");
    }
    if (!ranged
        && words.count() > flags + 2
        && line.indexOf("(") < 0
        && !opensBracket(flags + 1)
        && !opensBracket(flags + 2)) {
      throw noRange();
    }
    namesProcesses |= closed;
  }

  private static BadInputException noRange() {
    return new BadInputException(RejectReason.SYNTAX, "the event has no 'sector + sectors'");
  }

  private boolean opensBracket(int word) {
    return words.bytes()[words.start(word)] == '[';
  }

  private static boolean isLetters(Fields words, int word) {
    for (int at = words.start(word); at < words.end(word); at++) {
      int letter = words.bytes()[at] | 0x20;
      if ((letter < 'a' || letter > 'z') && words.bytes()[at] != '_') {
        return false;
      }
    }
    return true;
  }
}
