package io.mrcmon.formats.trace.strace;

import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.support.hash.Hashes;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.DayClock;
import io.mrcmon.formats.trace.parse.Line;
import io.mrcmon.formats.trace.parse.LineKind;
import io.mrcmon.formats.trace.parse.LineParser;
import io.mrcmon.formats.trace.parse.RejectReason;
import io.mrcmon.formats.trace.parse.RequestSink;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Reads the lines of {@code strace -f -k -y}. A call's stack follows the line that ends the call,
 * so its requests wait for the next line that is no stack frame.
 */
public final class StraceParser implements LineParser {
  private static final String UNFINISHED = "<unfinished ...>";
  private static final String RESUMED = " resumed>";

  /** The heading, a rule or the title of the table that -C prints, whose columns -U chooses. */
  private static final Pattern SUMMARY_START =
      Pattern.compile(
          "(?i)(?:(?:% time|seconds|usecs/call|calls|errors|syscall|shortest|longest)\\s*){2,8}|-{5}[-\\s]*|System call usage summary .*");

  private final RequestSink sink;
  private final TracedProcesses processes = new TracedProcesses();
  private final FileCalls calls = new FileCalls();
  private final CallStack stack = new CallStack();
  private final DayClock clock = new DayClock();
  private List<FileCalls.Transfer> waiting = List.of();
  private long timeMicros = RequestBatch.NO_TIME;
  private boolean inSummary;
  private boolean started;
  private boolean anyRequest;
  private boolean anyStack;

  /** The start of a line that one of strace's own messages broke, as happens on standard error. */
  private String interrupted = "";

  public StraceParser(RequestSink sink) {
    this.sink = sink;
  }

  @Override
  public LineKind parse(Line line) {
    if (line.startsWith("> /") || (started && line.startsWith("> "))) {
      if (!waiting.isEmpty()) {
        stack.addFrame(line);
      }
      return LineKind.IGNORED;
    }
    finishCall();
    String text = interrupted + line.text();
    interrupted = "";
    int message = text.endsWith(" attached") ? text.lastIndexOf("strace: Process ") : -1;
    if (message >= 0 || text.startsWith("strace: ")) {
      interrupted = text.substring(0, Math.max(0, message));
      return LineKind.NOISE;
    }
    inSummary = text.indexOf('(') < 0 && (inSummary || SUMMARY_START.matcher(text).matches());
    if (inSummary) {
      inSummary = !text.contains(" total");
      return LineKind.NOISE;
    }
    LineKind kind = parseEvent(LinePrefix.parse(text));
    started = true;
    return kind;
  }

  @Override
  public void finish() {
    finishCall();
    if (calls.sawNoPaths()) {
      sink.note("no descriptor shows its path: capture with strace -y");
    }
    if (anyRequest && !anyStack) {
      sink.note("no call has a stack, so there are no program counters: capture with strace -k");
    }
    if (calls.unknownDevice() != null) {
      sink.note(
          BadInputException.quote(calls.unknownDevice())
              + " is not known as a disk, and is skipped; strace -yy shows what it is");
    }
    if (calls.guessedPositions() > 0) {
      sink.note(
          "descriptors that were opened outside the capture are taken to start at offset 0: "
              + calls.guessedPositions());
    }
  }

  private LineKind parseEvent(LinePrefix prefix) {
    String event = prefix.rest();
    if (event.startsWith("+++ ")) {
      processes.exit(prefix.pid());
      return LineKind.IGNORED;
    }
    if (event.startsWith("--- ")
        || event.startsWith("[ Process ")
        || event.endsWith("<detached ...>")) {
      return LineKind.IGNORED;
    }
    boolean resumes = event.startsWith("<... ") && event.contains(RESUMED);
    if (!resumes && !Call.startsIn(event)) {
      throw new BadInputException(RejectReason.SYNTAX, "not a system call as strace prints it");
    }
    TracedProcesses.Task task = processes.task(prefix.pid(), resumes);
    if (resumes) {
      String start = processes.resume(task);
      if (start.isEmpty()) {
        return LineKind.IGNORED;
      }
      event = start + event.substring(event.indexOf(RESUMED) + RESUMED.length());
    }
    if (event.endsWith(UNFINISHED) || (event.endsWith(" ...>") && event.contains("<pid changed"))) {
      processes.suspend(task, event.substring(0, event.lastIndexOf('<')));
      return LineKind.IGNORED;
    }
    Call call = Call.parse(event);
    if (TracedProcesses.forks(event) && call.result() > 0) {
      processes.forked(task, call.result(), event);
    }
    waiting = calls.apply(call, task.descriptors);
    timeMicros = prefix.timeOfDay() ? clock.micros(prefix.timeMicros()) : prefix.timeMicros();
    return waiting.isEmpty() ? LineKind.IGNORED : LineKind.USED;
  }

  private void finishCall() {
    long pc = stack.signature();
    for (FileCalls.Transfer transfer : waiting) {
      long file = Hashes.ofText(transfer.path());
      RequestBatch batch =
          sink.add(null, timeMicros, transfer.op(), transfer.offset(), transfer.length(), pc, file);
      batch.label(file, transfer.path());
      if (pc != 0) {
        batch.label(pc, stack.label());
      }
      anyRequest = true;
      anyStack |= pc != 0;
    }
    waiting = List.of();
    stack.clear();
  }
}
