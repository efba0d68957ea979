package io.mrcmon.formats.trace.layout;

import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.Line;
import io.mrcmon.formats.trace.parse.LineKind;
import io.mrcmon.formats.trace.parse.RequestSink;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What tracers print besides their events: greetings, summaries, and word of lost events. */
enum TracerNotices {
  BIOSNOOP("libbpf: ", "(?:possibly )?lost (\\d{1,18}) (?:samples|events)"),
  IOSNOOP(
      "tracing block i/o|ending tracing|dtrace: ",
      "(?:warning: )?cpu: ?\\d+ \\[lost (\\d{1,18})? ?events",
      "dtrace: (\\d{1,18}) [a-z ]{0,30}drops?\\b"),
  /** With those of trace-cmd and perf. */
  FTRACE(
      "version = \\d|cpus=|cpu |warning:$|check io/cpu overload|=> ",
      "cpu: ?\\d+ \\[(?:lost )?(\\d{1,18})? ?events",
      "processed \\d+ (?:events|samples) and lost ()",
      ".{0,80}perf_record_lost(?: lost (\\d{1,18}))?"),
  /** With blktrace's. Under -s, each program's summary is headed by its name and pid. */
  BLKPARSE(
      "cpu|total|read|write|io unplugs|pc |throughput|events|skips|input file|trace started|=== "
          + "|(?:allocation|dispatch|completion) wait|.{1,16} \\(\\d+(?:, \\.\\.\\.)?\\)$"
          + "|discarded traces containing|(?:merge|issue|complete) not found|sector alias"
          + "|bad (?:fs|pc) action|unknown action|\\(\\d+,\\d+\\): skipping"
          + "|you have \\d+ |consider using a larger",
      "total: +\\d+ events \\(dropped ([1-9]\\d{0,17})\\)",
      "skips: [1-9][\\d,]* forward \\((?:(\\d{1,18}) )?");

  private final Pattern chatter;

  @SuppressWarnings("ImmutableEnumChecker") // The list is never changed.
  private final List<Pattern> losses = new ArrayList<>();

  /**
   * Each expression matches the start of a line, in any letter case.
   *
   * @param losses in each, the group is how many events were lost, where the tracer knows
   */
  TracerNotices(String chatter, String... losses) {
    this.chatter = Pattern.compile(chatter, Pattern.CASE_INSENSITIVE);
    for (String loss : losses) {
      this.losses.add(Pattern.compile(loss, Pattern.CASE_INSENSITIVE));
    }
  }

  /** Passes over a line that is no event if it is a notice, and else throws the given error. */
  LineKind skip(Line line, RequestSink sink, BadInputException otherwise) {
    String text = line.text().strip();
    // A terminal echoes the Ctrl-C that ends a capture.
    text = text.regionMatches(true, 0, "^C", 0, 2) ? text.substring(2) : text;
    for (Pattern loss : losses) {
      Matcher notice = loss.matcher(text);
      if (notice.lookingAt()) {
        String count = notice.group(1);
        sink.lost(count == null || count.isEmpty() ? 0 : Long.parseLong(count));
        return LineKind.NOISE;
      }
    }
    if (text.isEmpty() || chatter.matcher(text).lookingAt()) {
      return LineKind.NOISE;
    }
    throw otherwise;
  }
}
