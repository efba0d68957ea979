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

/**
 * A published layout with fixed columns. A file may start with the layout's header, and the columns
 * may then be in any order and have others among them.
 */
abstract class TableFormat implements LineFormat {
  /** The columns, under the names that their publisher gives them. */
  abstract List<TableColumn> columns();

  /**
   * Whether a row, in the published order, is like those of this layout's real traces. Detection
   * asks for this, so that someone's own table of as many numbers is not taken for it.
   */
  abstract boolean isTypical(Fields row);

  /** Whether a row follows the one before it as in real traces, given that row's last field. */
  boolean follows(long lastField, Fields row) {
    return true;
  }

  /** Whether rows may have further fields. */
  boolean isOpenEnded() {
    return false;
  }

  @Override
  public LineParser open(ParseOptions options, RequestSink sink) {
    return new Parser(options, sink);
  }

  /** Whether the field is a whole number of sectors, as any length in bytes on a disk is. */
  static boolean isSectors(Fields row, int field) {
    return row.whole(field, "length") % Numbers.SECTOR == 0;
  }

  static boolean isNumber(Fields row, int field) {
    return Numbers.isNumericId(row.bytes(), row.start(field), row.end(field));
  }

  private final class Parser implements LineParser {
    private final Fields fields = new Fields();
    private final List<TableColumn> columns = columns();
    private final ParseOptions options;
    private final RequestSink sink;
    private RowReader rows;
    private int width = columns.size();
    private boolean hasHeader;
    private long lastField = Numbers.NOT_PLAIN;

    Parser(ParseOptions options, RequestSink sink) {
      this.options = options;
      this.sink = sink;
      rows = new RowReader(columns, true, options, sink);
    }

    @Override
    public LineKind parse(Line line) {
      try {
        boolean open = isOpenEnded() && !options.detecting();
        fields.split(line, width, open ? Limits.FIELDS : width);
        if (options.detecting() && !hasHeader && !looksTypical()) {
          throw new BadInputException(RejectReason.SYNTAX, "the row is unlike those of " + name());
        }
        return rows.read(fields);
      } catch (BadInputException e) {
        if (takesAsHeader(line)) {
          return LineKind.HEADER;
        }
        throw e;
      }
    }

    @Override
    public boolean takesAsHeader(Line line) {
      if (Numbers.isDigit(line.bytes()[line.start()])) {
        return false;
      }
      Map<String, TableColumn> unplaced = new HashMap<>();
      for (TableColumn column : columns) {
        unplaced.put(TableColumn.letters(column.name()), column);
      }
      fields.splitAnyhow(line);
      List<TableColumn> placed = new ArrayList<>();
      for (int field = 0; field < fields.filled(); field++) {
        TableColumn column = unplaced.remove(TableColumn.letters(fields.text(field)));
        placed.add(column == null ? TableColumn.unused("") : column);
      }
      if (!unplaced.isEmpty()) {
        return false;
      }
      rows = new RowReader(placed, true, options, sink);
      width = placed.size();
      hasHeader = true;
      return true;
    }

    private boolean looksTypical() {
      long before = lastField;
      lastField = fields.plain(columns.size() - 1);
      return isTypical(fields) && (before == Numbers.NOT_PLAIN || follows(before, fields));
    }
  }
}
