package io.mrcmon.formats.trace.layout;

import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.Fields;
import io.mrcmon.formats.trace.parse.Line;
import io.mrcmon.formats.trace.parse.LineFormat;
import io.mrcmon.formats.trace.parse.LineKind;
import io.mrcmon.formats.trace.parse.LineParser;
import io.mrcmon.formats.trace.parse.Names;
import io.mrcmon.formats.trace.parse.Numbers;
import io.mrcmon.formats.trace.parse.ParseOptions;
import io.mrcmon.formats.trace.parse.RejectReason;
import io.mrcmon.formats.trace.parse.RequestSink;
import io.mrcmon.formats.trace.parse.TimeScale;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The output of the two tools named {@code iosnoop}. That of perf-tools, for Linux, prints {@code
 * [start] [end] command pid flags major,minor sector bytes latency}. DTrace's prints the columns
 * that its options ask for, then {@code uid pid direction block size command path}.
 */
final class IosnoopFormat implements LineFormat {
  @Override
  public String name() {
    return "iosnoop";
  }

  @Override
  public String fields() {
    return "time and device (volume) where printed, op, BLOCK (offset in sectors), length in bytes; unused: process, latency, path";
  }

  @Override
  public LineParser open(ParseOptions options, RequestSink sink) {
    return new Parser(options, sink);
  }

  private static final class Parser implements LineParser {
    private static final int ABSENT = -1;

    /** DTrace's STRTIME is one column of four words. */
    private static final int DATE_WORDS = 4;

    private final Fields words = new Fields();
    private final Names names = Names.ofVolumes();
    private final Devices devices;
    private final ParseOptions options;
    private final RequestSink sink;

    // Where DTrace's rows have their parts. Only a header can tell of those that options add.
    private int direction = 2;
    private int time = ABSENT;
    private int date = ABSENT;
    private int device = ABSENT;
    private int major = ABSENT;

    Parser(ParseOptions options, RequestSink sink) {
      this.options = options;
      this.sink = sink;
      devices = new Devices(null, sink);
    }

    @Override
    public LineKind parse(Line line) {
      words.splitWords(line.bytes(), line.start(), line.end());
      Devices.Device disk = linuxDevice();
      if (disk != null) {
        return add(disk.name(), linuxTime(), words.count() - 5, words.count() - 3);
      }
      if (isDtraceRow()) {
        return add(dtraceDevice(), dtraceTime(), direction, direction + 1);
      }
      if (readHeader()) {
        return LineKind.HEADER;
      }
      return TracerNotices.IOSNOOP.skip(
          line,
          sink,
          new BadInputException(
              RejectReason.SYNTAX, "not a row of iosnoop, or not of its last header"));
    }

    @Override
    public boolean isRecord(Line comment) {
      words.splitWords(
          comment.bytes(), comment.start(), Math.min(comment.end(), comment.start() + 512));
      // A command's name is one word, so a row that was commented out has one too many.
      return words.count() == 7
          && Rwbs.isFlags(words, 2)
          && words.plain(1) >= 0
          && words.startsWithDigit(3);
    }

    private LineKind add(@Nullable String volume, long timeMicros, int flags, int block) {
      long length = words.whole(block + 1, "length");
      Op op = Rwbs.op(words, flags, length > 0);
      if (op == null) {
        return LineKind.IGNORED;
      }
      long unitBytes = Objects.requireNonNullElse(options.offsetUnitBytes(), Numbers.SECTOR);
      sink.add(
          volume,
          timeMicros,
          op,
          op == Op.FLUSH ? 0 : words.sizeBytes(block, "block", unitBytes),
          length);
      return LineKind.USED;
    }

    /** Null unless the line is a row of the Linux tool. */
    private Devices.@Nullable Device linuxDevice() {
      int count = words.count();
      return count >= 6 && Rwbs.isFlags(words, count - 5) ? devices.of(words, count - 4) : null;
    }

    /** Rows come in the order of their ends, so that time is preferred to the start. */
    private long linuxTime() {
      int word = Math.min(1, words.count() - 8);
      while (word >= 0 && !(words.startsWithDigit(word) && words.plain(word) < 0)) {
        word--;
      }
      return word < 0 ? RequestBatch.NO_TIME : words.timeMicros(word, TimeScale.S);
    }

    private boolean isDtraceRow() {
      return words.count() > direction + 3
          && words.plain(direction - 1) >= 0
          && Rwbs.isFlags(words, direction)
          && words.plain(direction + 1) >= 0
          && words.plain(direction + 2) >= 0
          // Other tables have numbers where the command is.
          && !(options.detecting() && words.startsWithDigit(direction + 3));
    }

    /** The numbers are preferred: they tell a disk's slices apart, and macOS names no devices. */
    private @Nullable String dtraceDevice() {
      if (major != ABSENT) {
        return devices.of(words.whole(major, "major"), words.whole(major + 1, "minor")).name();
      }
      return device == ABSENT || words.is(device, "??")
          ? null
          : names.get(words.bytes(), words.start(device), words.end(device)).text();
    }

    private long dtraceTime() {
      if (time != ABSENT) {
        return words.timeMicros(time, TimeScale.US);
      }
      if (date == ABSENT) {
        return RequestBatch.NO_TIME;
      }
      int month =
          "janfebmaraprmayjunjulaugsepoctnovdec"
                      .indexOf(words.text(date + 1).toLowerCase(Locale.ROOT))
                  / 3
              + 1;
      byte[] text =
          (words.text(date) + "-" + month + "-" + words.text(date + 2) + " " + words.text(date + 3))
              .getBytes(StandardCharsets.UTF_8);
      return TimeScale.S.parseMicros(text, 0, text.length);
    }

    private boolean readHeader() {
      List<String> columns = new ArrayList<>();
      for (int word = 0; word < words.count(); word++) {
        String name = words.text(word).toLowerCase(Locale.ROOT).replace("(us)", "");
        columns.addAll(Collections.nCopies(name.equals("strtime") ? DATE_WORDS : 1, name));
      }
      int found = Collections.indexOfSubList(columns, List.of("d", "block", "size"));
      if (found < 2 || !columns.contains("uid")) {
        return Collections.indexOfSubList(columns, List.of("pid", "type", "dev", "block", "bytes"))
            >= 0;
      }
      direction = found;
      List<String> before = columns.subList(0, found - 1);
      time = before.contains("time") ? before.indexOf("time") : before.indexOf("stime");
      date = before.indexOf("strtime");
      device = before.indexOf("device");
      major = before.indexOf("maj");
      if (major == ABSENT && device == ABSENT) {
        sink.note("the rows name no device, so all are taken for one; capture with iosnoop -N");
      }
      return true;
    }
  }
}
