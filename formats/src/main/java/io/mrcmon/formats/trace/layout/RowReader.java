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
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Makes a request of a row of fields, given what each column holds. */
final class RowReader {
  private static final int ABSENT = -1;

  private final RequestSink sink;
  private final Names names = Names.ofVolumes();
  private final RequestContext contexts = new RequestContext();
  private final @Nullable TimeColumn time;
  private final int offset;
  private final int length;
  private final int id;
  private final int op;
  private final int pc;
  private final int[] file;
  private final int[] volume;
  private final boolean numberedVolumes;
  private final long offsetUnitBytes;
  private final long lengthUnitBytes;
  private final OpCoding coding;
  private final String[] readCodes;

  /** How the columns are read, until the user has been told. */
  private @Nullable String description;

  private byte[] joined = new byte[0];

  /**
   * The columns must have an offset and a length, or else an id.
   *
   * @param numberedVolumes whether the layout gives its volumes numbers, rather than any text
   */
  RowReader(
      List<TableColumn> columns,
      boolean numberedVolumes,
      TableSample sample,
      ParseOptions options,
      RequestSink sink) {
    this.numberedVolumes = numberedVolumes;
    this.sink = sink;
    int timeAt = indexOf(columns, Role.TIME);
    time =
        timeAt == ABSENT
            ? null
            : new TimeColumn(timeAt, columns.get(timeAt), sample, options, sink);
    offset = indexOf(columns, Role.OFFSET);
    length = indexOf(columns, Role.LENGTH);
    id = indexOf(columns, Role.ID);
    op = indexOf(columns, Role.OP);
    pc = indexOf(columns, Role.PC);
    file = allOf(columns, Role.FILE);
    volume = allOf(columns, Role.VOLUME);
    offsetUnitBytes = unitBytes(options.offsetUnitBytes(), columns, offset);
    lengthUnitBytes = unitBytes(options.lengthUnitBytes(), columns, length);
    coding = op == ABSENT ? OpCoding.WORDS : columns.get(op).coding();
    readCodes = options.readCode() == null ? new String[0] : options.readCode().split(" ?, ?", -1);
    description = options.detecting() ? null : describe(columns);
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
    long micros = time == null ? RequestBatch.NO_TIME : time.micros(row);
    if (description != null) {
      sink.note(description);
      description = null;
    }
    if (what == null) {
      return LineKind.IGNORED;
    }
    contexts.clear();
    if (pc != ABSENT) {
      contexts.setPc(row.bytes(), row.start(pc), row.end(pc));
    }
    if (file.length > 0) {
      int size = join(row, file, false);
      contexts.setFile(joined, 0, size);
    }
    contexts.add(sink, volume(row), micros, what, start, bytes);
    return LineKind.USED;
  }

  private @Nullable Op op(Fields row) {
    if (op == ABSENT) {
      return Op.READ;
    }
    if (readCodes.length == 0 || row.isEmpty(op)) {
      return coding.read(row, op);
    }
    for (String code : readCodes) {
      if (row.is(op, code)) {
        return Op.READ;
      }
    }
    return Op.WRITE;
  }

  private String describe(List<TableColumn> columns) {
    StringJoiner used =
        new StringJoiner(", ", "columns: ", op == ABSENT ? "; no op, so all are reads" : "");
    StringJoiner unused = new StringJoiner(", ", "; unused: ", "").setEmptyValue("");
    for (int field = 0; field < columns.size(); field++) {
      TableColumn column = columns.get(field);
      String meaning =
          switch (column.role()) {
            case TIME -> "time" + Objects.requireNonNull(time).unit();
            case OFFSET -> "offset" + inUnit(offsetUnitBytes);
            case LENGTH -> offset == ABSENT ? "" : "length" + inUnit(lengthUnitBytes);
            case ID -> "id of one block";
            case OP ->
                "op"
                    + (readCodes.length == 0
                        ? coding.legend()
                        : ", " + String.join(" or ", readCodes) + " for a read");
            case FILE -> offset == ABSENT ? "file" : "file, which the offset is within";
            case VOLUME -> "volume";
            case PC -> "pc";
            case UNUSED -> "";
          };
      String name =
          TableColumn.letters(column.name()).isEmpty() ? "column " + (field + 1) : column.name();
      if (meaning.isEmpty()) {
        unused.add(name);
      } else {
        used.add(
            meaning.equals(name) || meaning.startsWith(name + " in ")
                ? meaning
                : name + " (" + meaning + ")");
      }
    }
    return used.toString() + unused;
  }

  private static String inUnit(long bytes) {
    return bytes == 1
        ? " in bytes"
        : bytes == Numbers.SECTOR ? " in sectors" : " in " + bytes + "-byte units";
  }

  private @Nullable String volume(Fields row) {
    if (volume.length == 0) {
      return null;
    }
    int size = join(row, volume, true);
    return names.get(joined, 0, size).text();
  }

  /** Copies fields into {@link #joined} with underscores between, and returns their length. */
  private int join(Fields row, int[] fields, boolean required) {
    int size = 0;
    for (int field : fields) {
      int count = row.end(field) - row.start(field) - (endsInPointZero(row, field) ? 2 : 0);
      if (count == 0 && required) {
        throw BadInputException.missing("the volume's name");
      }
      if (size + count >= joined.length) {
        joined = Arrays.copyOf(joined, 2 * (size + count) + 1);
      }
      System.arraycopy(row.bytes(), row.start(field), joined, size, count);
      size += count;
      joined[size++] = '_';
    }
    return size - 1;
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
