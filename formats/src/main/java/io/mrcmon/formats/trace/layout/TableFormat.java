package io.mrcmon.formats.trace.layout;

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
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A published layout with fixed columns. A file may start with the layout's header, and the columns
 * may then be in any order and have others among them.
 *
 * @param optionalFields how many unused fields may follow the columns
 */
record TableFormat(String name, Likeness likeness, List<TableColumn> columns, int optionalFields)
    implements LineFormat {
  /** A title of a few lines may come before the header. */
  private static final int HEADER_LINES = 8;

  /** Detection asks this, so that someone's own table of as many numbers is not taken for it. */
  interface Likeness {
    /**
     * Whether a row, in the published order, is like those of the layout's real traces.
     *
     * @param last the last column of the row before, as {@link Numbers#plain} reads it
     */
    boolean isTypical(Fields row, long last);
  }

  TableFormat(String name, Likeness likeness, TableColumn... columns) {
    this(name, likeness, List.of(columns), 0);
  }

  TableFormat withOptionalFields(int count) {
    return new TableFormat(name, likeness, columns, count);
  }

  @Override
  public LineParser open(ParseOptions options, RequestSink sink) {
    return new Parser(options, sink);
  }

  /** A header vouches for its layout's units. */
  @Override
  public @Nullable String doubt(List<Line> lines, ParseOptions options) {
    for (Line line : lines.subList(0, Math.min(HEADER_LINES, lines.size()))) {
      try {
        if (placedBy(line) != null) {
          return null;
        }
      } catch (BadInputException e) {
        // A bad line is ignored in the preview, and reported when it is parsed.
      }
    }
    TableSample sample = new TableSample(lines, columns.size(), columns.size() + optionalFields);
    return new UnitCheck(columns, sample, options).doubtOfLayout();
  }

  /** The columns in the order of this header, or null if it is not the layout's. */
  private @Nullable List<TableColumn> placedBy(Line line) {
    if (Numbers.isDigit(line.bytes()[line.start()])) {
      return null;
    }
    Map<String, TableColumn> unplaced = new HashMap<>();
    for (TableColumn column : columns) {
      unplaced.put(TableColumn.letters(column.name()), column);
    }
    Fields header = new Fields();
    header.splitAnyhow(line);
    List<TableColumn> found = new ArrayList<>();
    for (int field = 0; field < header.filled(); field++) {
      TableColumn column = unplaced.remove(TableColumn.letters(header.text(field)));
      found.add(column == null ? TableColumn.unused(header.text(field)) : column);
    }
    return unplaced.isEmpty() ? found : null;
  }

  private final class Parser implements LineParser {
    private final Fields fields = new Fields();
    private final ParseOptions options;
    private final RequestSink sink;
    private List<Line> preview = List.of();
    private List<TableColumn> placed = columns;
    private @Nullable RowReader rows;
    private int minFields = columns.size();
    private int maxFields = columns.size() + optionalFields;
    private boolean hasHeader;
    private long lastField = Numbers.NOT_PLAIN;

    Parser(ParseOptions options, RequestSink sink) {
      this.options = options;
      this.sink = sink;
    }

    @Override
    public void preview(List<Line> lines) {
      preview = options.detecting() ? List.of() : lines;
    }

    @Override
    public LineKind parse(Line line) {
      try {
        fields.split(line, minFields, maxFields);
        if (options.detecting() && !hasHeader && !looksTypical()) {
          throw new BadInputException(RejectReason.SYNTAX, "the row is unlike those of " + name);
        }
        if (rows == null) {
          rows =
              new RowReader(
                  placed, true, new TableSample(preview, minFields, maxFields), options, sink);
        }
        LineKind kind = rows.read(fields);
        // The first row sets the width, so that a shifted row is noticed.
        maxFields =
            optionalFields < Limits.FIELDS ? Math.min(maxFields, fields.count()) : maxFields;
        return kind;
      } catch (BadInputException e) {
        if (takesAsHeader(line)) {
          return LineKind.HEADER;
        }
        throw e;
      }
    }

    @Override
    public boolean takesAsHeader(Line line) {
      List<TableColumn> found = placedBy(line);
      if (found == null) {
        return false;
      }
      placed = found;
      minFields = found.size();
      rows = null;
      maxFields = minFields + (optionalFields < Limits.FIELDS ? 0 : optionalFields);
      hasHeader = true;
      return true;
    }

    private boolean looksTypical() {
      long before = lastField;
      lastField = fields.plain(columns.size() - 1);
      return likeness.isTypical(fields, before);
    }
  }
}
