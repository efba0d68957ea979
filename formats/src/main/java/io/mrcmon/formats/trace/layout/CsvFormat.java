package io.mrcmon.formats.trace.layout;

import io.mrcmon.formats.trace.layout.TableColumn.Role;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.Fields;
import io.mrcmon.formats.trace.parse.Limits;
import io.mrcmon.formats.trace.parse.Line;
import io.mrcmon.formats.trace.parse.LineFormat;
import io.mrcmon.formats.trace.parse.LineKind;
import io.mrcmon.formats.trace.parse.LineParser;
import io.mrcmon.formats.trace.parse.Numbers;
import io.mrcmon.formats.trace.parse.ParseOptions;
import io.mrcmon.formats.trace.parse.RejectReason;
import io.mrcmon.formats.trace.parse.RequestSink;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Any table of text, whose columns are found by its header or given by an option. */
public final class CsvFormat implements LineFormat {
  CsvFormat() {}

  /** Returns one item of {@code --columns}, or throws {@link IllegalArgumentException}. */
  public static String checkColumn(String item) {
    new CsvColumns(List.of(item)).withoutHeader();
    return item;
  }

  /** Throws {@link IllegalArgumentException} if the items cannot work together. */
  public static void checkColumns(List<String> items) {
    List<TableColumn> columns = new CsvColumns(items).withoutHeader();
    if (columns != null) {
      CsvColumns.settle(columns);
    }
  }

  @Override
  public String name() {
    return "csv";
  }

  @Override
  public LineParser open(ParseOptions options, RequestSink sink) {
    return new Parser(options, sink);
  }

  private static final class Parser implements LineParser {
    private final Fields fields = new Fields();
    private final ParseOptions options;
    private final RequestSink sink;
    private final CsvColumns choice;
    private final boolean needsHeader;
    private List<Line> preview = List.of();
    private @Nullable RowReader rows;
    private BadInputException noRows;
    private int minFields;
    private int maxFields = Limits.FIELDS;

    Parser(ParseOptions options, RequestSink sink) {
      this.options = options;
      this.sink = sink;
      choice = new CsvColumns(options.columns());
      Set<String> wanted = choice.wantedHeaders();
      noRows =
          new BadInputException(
              RejectReason.MISSING,
              wanted.isEmpty()
                  ? "no header names an offset or an id; give the columns, as in --columns time,op,offset,length"
                  : "no header has " + String.join(" and ", wanted) + ", with an offset or an id");
      List<TableColumn> given = choice.withoutHeader();
      needsHeader = given == null;
      if (given != null) {
        rows = new RowReader(CsvColumns.settle(given), false, options, sink);
        minFields = given.size();
      }
    }

    @Override
    public void preview(List<Line> lines) {
      preview = lines;
    }

    @Override
    public LineKind parse(Line line) {
      try {
        if (rows == null) {
          throw noRows;
        }
        fields.split(line, minFields, maxFields);
        if (needsHeader && !startsWithDigit(minFields - 1) && hasNoDigit() && takesAsHeader(line)) {
          return LineKind.HEADER;
        }
        return readRow();
      } catch (BadInputException e) {
        if (takesAsHeader(line)) {
          return LineKind.HEADER;
        }
        throw e;
      }
    }

    @Override
    public boolean takesAsHeader(Line line) {
      if (!needsHeader) {
        return false;
      }
      Fields header = new Fields();
      header.splitAnyhow(line);
      for (int field = 0; field < header.count(); field++) {
        if (header.plain(field) != Numbers.NOT_PLAIN) {
          return false;
        }
      }
      List<TableColumn> found = choice.ofHeader(header);
      if (found == null) {
        return false;
      }
      minFields = found.size();
      maxFields = header.count();
      try {
        List<TableColumn> columns = CsvColumns.settle(found);
        checkLengthUnit(columns);
        rows = new RowReader(columns, false, options, sink);
        sink.note("columns: " + describe(columns));
      } catch (BadInputException e) {
        rows = null;
        noRows = e;
      }
      return true;
    }

    private LineKind readRow() {
      LineKind kind = Objects.requireNonNull(rows).read(fields);
      if (maxFields == Limits.FIELDS) {
        // With no header, the first row sets the width, so that a shifted row is noticed.
        maxFields = fields.count();
      }
      return kind;
    }

    private boolean startsWithDigit(int field) {
      return !fields.isEmpty(field) && Numbers.isDigit(fields.bytes()[fields.start(field)]);
    }

    /**
     * Helps to spot a repeated header, which would otherwise be read as a row where ids are text.
     */
    private boolean hasNoDigit() {
      for (int at = fields.start(0); at < fields.end(minFields - 1); at++) {
        if (Numbers.isDigit(fields.bytes()[at])) {
          return false;
        }
      }
      return true;
    }

    /**
     * Checks from the values whether lengths are really in bytes. Sectors that are read as bytes
     * would give a plausible but wrong curve.
     */
    private void checkLengthUnit(List<TableColumn> columns) {
      int length = RowReader.indexOf(columns, Role.LENGTH);
      int offset = RowReader.indexOf(columns, Role.OFFSET);
      if (offset < 0 || options.lengthUnitBytes() != null || CsvColumns.has(columns, Role.FILE)) {
        return;
      }
      TableColumn column = columns.get(length);
      if (column.unitBytes() != 1 || Headers.statesBytes(column.name())) {
        return;
      }
      int seen = 0;
      int small = 0;
      Fields row = new Fields();
      for (Line line : preview) {
        long value = lengthIn(line, row, length);
        seen += value > 0 ? 1 : 0;
        small += value > 0 && value < Numbers.SECTOR ? 1 : 0;
      }
      if (2 * small <= seen) {
        return;
      }
      String doubt = "most values of " + BadInputException.quote(column.name()) + " are under 512";
      if (columns.get(offset).unitBytes() > 1 || options.offsetUnitBytes() != null) {
        throw new BadInputException(
            RejectReason.VALUE, doubt + "; give --length-unit sectors or bytes");
      }
      sink.note(doubt + " bytes; if they are sectors, give --offset-unit and --length-unit");
    }

    private long lengthIn(Line line, Fields row, int length) {
      try {
        row.split(line, minFields, maxFields);
        return row.plain(length);
      } catch (BadInputException e) {
        return Numbers.NOT_PLAIN;
      }
    }

    private String describe(List<TableColumn> columns) {
      StringJoiner text = new StringJoiner(", ");
      boolean ids = CsvColumns.has(columns, Role.ID);
      for (TableColumn column : columns) {
        String role = column.role().name().toLowerCase(Locale.ROOT);
        String meaning =
            switch (column.role()) {
              case OFFSET -> role + inUnit(options.offsetUnitBytes(), column);
              case LENGTH -> ids ? "unused" : role + inUnit(options.lengthUnitBytes(), column);
              case ID -> "id of one block";
              default -> role;
            };
        text.add(meaning.equals(column.name()) ? meaning : column.name() + " (" + meaning + ")");
      }
      return text.toString();
    }

    private static String inUnit(@Nullable Long chosen, TableColumn column) {
      long bytes = chosen == null ? column.unitBytes() : chosen;
      return bytes == 1
          ? " in bytes"
          : bytes == Numbers.SECTOR ? " in sectors" : " in " + bytes + "-byte units";
    }
  }
}
