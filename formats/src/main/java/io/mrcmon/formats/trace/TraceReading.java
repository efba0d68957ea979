package io.mrcmon.formats.trace;

import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.text.Printable;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.BinaryFormat;
import io.mrcmon.formats.trace.parse.ByteSource;
import io.mrcmon.formats.trace.parse.LineFilter;
import io.mrcmon.formats.trace.parse.LineFormat;
import io.mrcmon.formats.trace.parse.LineKind;
import io.mrcmon.formats.trace.parse.LineParser;
import io.mrcmon.formats.trace.parse.LineScanner;
import io.mrcmon.formats.trace.parse.RecordCounts;
import io.mrcmon.formats.trace.parse.RejectReason;
import io.mrcmon.formats.trace.parse.RequestSink;
import io.mrcmon.formats.trace.parse.Tick;
import io.mrcmon.formats.trace.parse.TraceFormat;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The reading of one trace, from its first bytes to its summary. */
final class TraceReading implements RequestSink {
  /** Notes concern the whole trace, so more than this many would only repeat themselves. */
  private static final int MAX_NOTES = 20;

  /** An archive's member of no known layout may be a side file, up to this size. */
  private static final int SIDE_FILE_BYTES = 1 << 20;

  private final TraceFiles trace;
  private final TraceOptions options;
  private final VolumeBatcher batcher;
  private final TraceListener listener;
  private final RecordCounts counts;
  private final Set<String> notes = new HashSet<>();
  private String layout = "";
  private String unit = "line";
  private Tick onTick = () -> {};
  private long lossNotices;
  private long lostEvents;

  TraceReading(
      TraceFiles trace, TraceOptions options, VolumeBatcher batcher, TraceListener listener) {
    this.trace = trace;
    this.options = options;
    this.batcher = batcher;
    this.listener = listener;
    counts = new RecordCounts(options.skipBad(), listener::message);
  }

  /** Reads the trace's files, which are already unpacked. Returns null if they are empty. */
  @Nullable TraceSummary read(List<OpenFile> files) throws IOException {
    List<OpenFile> filled = new ArrayList<>();
    for (OpenFile file : files) {
      if (file.source().remaining() > 0) {
        filled.add(file);
      }
    }
    try {
      if (filled.isEmpty() || !readFilled(filled)) {
        return null;
      }
    } catch (Detector.UnknownLayoutException e) {
      OpenFile file = filled.get(0);
      if (file.isMember() && !options.skipBad() && file.source().need(SIDE_FILE_BYTES + 1)) {
        throw new IOException(e.getMessage(), e);
      }
      throw e;
    } catch (Compression.DamagedException e) {
      if (!options.skipBad() || layout.isEmpty()) {
        throw e;
      }
      listener.message(e.getMessage() + "; what came before was read");
    } catch (VolumeBatcher.TooManyVolumes | BadInputException e) {
      throw new IOException(trace.name() + ": " + e.getMessage(), e);
    }
    if (lossNotices > 1 && lostEvents > 0) {
      listener.message(
          trace.name()
              + ": in all, the tracer lost at least "
              + Printable.count(lostEvents)
              + " events");
    }
    return new TraceSummary(
        trace.name(), layout, unit, counts.read(), counts.skipped(), counts.rejected());
  }

  @Override
  public RequestBatch batchOf(@Nullable String volume) {
    return batcher.batchOf(volume == null ? trace.volume() : volume);
  }

  @Override
  public void note(String message) {
    if (notes.size() < MAX_NOTES && notes.add(message)) {
      listener.message(trace.name() + ": " + message);
    }
  }

  @Override
  public void lost(long events) {
    lostEvents += Math.min(events, Long.MAX_VALUE - lostEvents);
    if (lossNotices++ == 0) {
      listener.message(trace.name() + ": " + RequestSink.describeLoss(events));
    }
  }

  @Override
  public void onTick(Tick task) {
    onTick = task;
  }

  void tick() throws IOException {
    onTick.run();
  }

  private boolean readFilled(List<OpenFile> files) throws IOException {
    OpenFile first = files.get(0);
    TraceFormat format = options.format();
    if (format == null && !first.isText()) {
      format = Detector.binary(first.source());
    } else if (format != null) {
      checkAgainstContent(format, first);
    }
    if (format instanceof BinaryFormat binary) {
      readRecords(binary, files);
      return true;
    }
    for (OpenFile file : files) {
      file.decodeText();
      LineFormat lines =
          format instanceof LineFormat chosen
              ? chosen
              : Detector.lines(file.source(), options.parsing());
      if (lines != null) {
        TextSample sample = new TextSample(file.source());
        checkAgainstLines(lines, sample, file);
        describe(lines, file);
        readLines(lines, sample, file.source());
      }
    }
    return !layout.isEmpty();
  }

  private void checkAgainstLines(LineFormat format, TextSample sample, OpenFile file)
      throws IOException {
    boolean named = options.format() != null;
    if (named && file.isMember() && !Detector.takesAnyLine(format, sample, options.parsing())) {
      throw new Detector.UnknownLayoutException(
          trace.name() + ": no line is of --format " + format.name());
    }
    String doubt = format.doubt(sample.lines(), options.parsing());
    if (doubt != null && named) {
      note("in " + format.name() + " " + doubt);
    } else if (doubt != null) {
      throw new IOException(
          trace.name()
              + ": fits "
              + format.name()
              + ", where "
              + doubt
              + ", and else --format "
              + format.name());
    }
  }

  /** Any bytes can be read as fixed records, so a mistaken --format would go unnoticed. */
  private void checkAgainstContent(TraceFormat format, OpenFile file) throws IOException {
    ByteSource source = file.source();
    if (file.isText()) {
      boolean hasLines = source.remaining() >= 16 && new TextSample(source).lines().size() > 1;
      if (format instanceof BinaryFormat && hasLines) {
        throw new Detector.UnknownLayoutException(
            source.name() + ": is text, but --format " + format.name() + " is binary");
      }
      return;
    }
    List<BinaryFormat> fitting = Detector.binaryFitting(source);
    if (!fitting.isEmpty() && !fitting.contains(format)) {
      String doubt = "looks like " + fitting.get(0).name() + ", not " + format.name();
      if (format instanceof LineFormat) {
        throw new IOException(source.name() + ": " + doubt);
      }
      note(doubt);
    }
  }

  private void readRecords(BinaryFormat format, List<OpenFile> files) throws IOException {
    unit = "record";
    describe(format, files.get(0));
    long leftOut = trace.filesLeftOut();
    if (leftOut > 0) {
      note(leftOut + " more of this trace's files, for other CPUs, lie beside it and are not read");
    }
    List<ByteSource> parts = new ArrayList<>();
    for (OpenFile file : files) {
      parts.add(file.source());
    }
    if (format.traceOf(parts.get(0).name()) != null) {
      format.read(parts, options.parsing(), this, counts);
      return;
    }
    for (ByteSource part : parts) {
      format.read(List.of(part), options.parsing(), this, counts);
    }
  }

  private void readLines(LineFormat format, TextSample sample, ByteSource source)
      throws IOException {
    LineParser parser = format.open(options.parsing(), this);
    parser.preview(sample.lines());
    LineFilter filter = LineFilter.ofFile(parser, this::note);
    LineScanner scanner = new LineScanner(source);
    while (scanner.next()) {
      try {
        if (filter.accept(scanner) == LineKind.USED) {
          counts.addRead(1);
        } else {
          counts.addSkipped(1);
        }
      } catch (BadInputException e) {
        String place = source.name() + ":" + scanner.number();
        if (!scanner.terminated()
            && !e.concernsLayout()
            && (e.reason() == RejectReason.MISSING
                || e.reason() == RejectReason.SYNTAX
                || isCutValue(e))) {
          counts.cutShort(place + ": " + e.getMessage(), "line");
        } else if (!options.skipBad() && counts.read() == 0 && isHopeless(format, sample)) {
          throw new IOException(place + ": " + e.getMessage(), e);
        } else {
          counts.reject(place, e);
        }
      }
    }
    parser.finish();
  }

  /** Whether none of the first lines is good, so that --skip-bad would be poor advice. */
  private boolean isHopeless(LineFormat format, TextSample sample) throws IOException {
    return Detector.goodLines(format, sample, options.parsing()) == 0;
  }

  /**
   * Whether a bad value may come from a line that was cut short. A cut number is still a number, so
   * only an op or a time can fail that way.
   */
  private static boolean isCutValue(BadInputException e) {
    return e.reason() == RejectReason.VALUE
        && (e.getMessage().startsWith("op ") || e.getMessage().startsWith("time "));
  }

  private void describe(TraceFormat format, OpenFile file) {
    List<String> parts = new ArrayList<>(file.layers());
    parts.add(0, format.name() + (options.format() == null ? " (detected)" : ""));
    layout = String.join(", ", parts);
    if (file.isLive()) {
      note("reading " + layout);
    }
    if (!format.fields().isEmpty()) {
      note("fields: " + format.fields());
    }
  }
}
