package io.mrcmon.formats.trace.layout;

import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.trace.layout.TableColumn.Role;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.Fields;
import io.mrcmon.formats.trace.parse.LineKind;
import io.mrcmon.formats.trace.parse.Names;
import io.mrcmon.formats.trace.parse.Numbers;
import io.mrcmon.formats.trace.parse.ParseOptions;
import io.mrcmon.formats.trace.parse.RequestContext;
import io.mrcmon.formats.trace.parse.RequestSink;
import io.mrcmon.formats.trace.parse.TimeScale;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Makes a request of a row of fields, given what each column holds. */
final class RowReader {
  private static final int ABSENT = -1;

  private final RequestSink sink;
  private final Names names = Names.ofVolumes();
  private final RequestContext contexts = new RequestContext();
  private final int time;
  private final int offset;
  private final int length;
  private final int id;
  private final int op;
  private final int pc;
  private final int file;
  private final int[] volume;
  private final boolean numberedVolumes;
  private final long offsetUnitBytes;
  private final long lengthUnitBytes;
  private final OpCoding coding;
  private final @Nullable String readCode;
  private @Nullable TimeScale scale;
  private byte[] joined = new byte[0];

  /**
   * The columns must have an offset and a length, or else an id.
   *
   * @param numberedVolumes whether the layout gives its volumes numbers, rather than any text
   */
  RowReader(
      List<TableColumn> columns, boolean numberedVolumes, ParseOptions options, RequestSink sink) {
    this.numberedVolumes = numberedVolumes;
    this.sink = sink;
    time = indexOf(columns, Role.TIME);
    offset = indexOf(columns, Role.OFFSET);
    length = indexOf(columns, Role.LENGTH);
    id = indexOf(columns, Role.ID);
    op = indexOf(columns, Role.OP);
    pc = indexOf(columns, Role.PC);
    file = indexOf(columns, Role.FILE);
    volume = allOf(columns, Role.VOLUME);
    offsetUnitBytes = unitBytes(options.offsetUnitBytes(), columns, offset);
    lengthUnitBytes = unitBytes(options.lengthUnitBytes(), columns, length);
    coding = op == ABSENT ? OpCoding.WORDS : columns.get(op).coding();
    readCode = options.readCode();
    scale =
        options.timeScale() != null || time == ABSENT
            ? options.timeScale()
            : columns.get(time).scale();
  }

  static int indexOf(List<TableColumn> columns, Role role) {
    int[] all = allOf(columns, role);
    return all.length == 0 ? ABSENT : all[0];
  }

  LineKind read(Fields row) {
    long start;
    long bytes;
    Op what = op(row);
    if (offset == ABSENT) {
      start = Numbers.id(row.bytes(), row.start(id), row.end(id));
      bytes = RequestBatch.ONE_BLOCK;
    } else if (what == Op.FLUSH) {
      start = 0;
      bytes = 0;
    } else {
      start = row.sizeBytes(offset, "offset", offsetUnitBytes);
      bytes = row.sizeBytes(length, "length", lengthUnitBytes);
    }
    long micros = timeMicros(row);
    if (what == null) {
      return LineKind.IGNORED;
    }
    contexts.clear();
    if (pc != ABSENT) {
      contexts.setPc(row.bytes(), row.start(pc), row.end(pc));
    }
    if (file != ABSENT) {
      contexts.setFile(row.bytes(), row.start(file), row.end(file));
    }
    contexts.add(sink, volume(row), micros, what, start, bytes);
    return LineKind.USED;
  }

  private @Nullable Op op(Fields row) {
    if (op == ABSENT) {
      return Op.READ;
    }
    if (readCode != null && !row.isEmpty(op)) {
      return row.is(op, readCode) ? Op.READ : Op.WRITE;
    }
    return coding.read(row, op);
  }

  private long timeMicros(Fields row) {
    if (time == ABSENT) {
      return RequestBatch.NO_TIME;
    }
    if (scale == null) {
      // A value that reads the same in two units is a date-time, and needs no unit.
      long whole = row.timeMicros(time, TimeScale.US);
      if (whole == row.timeMicros(time, TimeScale.FILETIME)) {
        return whole;
      }
      TimeScale ofDate = TimeScale.ofDate((double) whole);
      scale = ofDate == null ? TimeScale.S : ofDate;
      sink.note(
          "the times have no unit, and are taken as --time-unit "
              + scale.name().toLowerCase(Locale.ROOT));
    }
    return row.timeMicros(time, scale);
  }

  private @Nullable String volume(Fields row) {
    if (volume.length == 0) {
      return null;
    }
    int size = 0;
    for (int field : volume) {
      int count = row.end(field) - row.start(field) - (endsInPointZero(row, field) ? 2 : 0);
      if (count == 0) {
        throw BadInputException.missing("the volume's name");
      }
      if (size + count >= joined.length) {
        joined = Arrays.copyOf(joined, 2 * (size + count));
      }
      System.arraycopy(row.bytes(), row.start(field), joined, size, count);
      size += count;
      joined[size++] = '_';
    }
    return names.get(joined, 0, size - 1).text();
  }

  /**
   * Whether a device number is written as 1.0, as data-frame libraries do in a column that has
   * gaps.
   */
  private boolean endsInPointZero(Fields row, int field) {
    int point = row.end(field) - 2;
    return numberedVolumes
        && point > row.start(field)
        && row.bytes()[point] == '.'
        && row.bytes()[point + 1] == '0'
        && Numbers.plain(row.bytes(), row.start(field), point) >= 0;
  }

  private static long unitBytes(@Nullable Long chosen, List<TableColumn> columns, int column) {
    return chosen != null ? chosen : column == ABSENT ? 1 : columns.get(column).unitBytes();
  }

  private static int[] allOf(List<TableColumn> columns, Role role) {
    int[] found = new int[columns.size()];
    int count = 0;
    for (int i = 0; i < columns.size(); i++) {
      if (columns.get(i).role() == role) {
        found[count++] = i;
      }
    }
    return Arrays.copyOf(found, count);
  }
}
