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
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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
    /** A remark in brackets, as in {@code kind {0 store, 1 fetch}}, may hold separators. */
    private static final Pattern REMARK = Pattern.compile("[({\\[][^(){}\\[\\]]{0,200}[)}\\]]");

    private final Fields fields = new Fields();
    private final ParseOptions options;
    private final RequestSink sink;
    private final CsvColumns choice;
    private final boolean needsHeader;
    private List<Line> preview = List.of();
    private @Nullable List<TableColumn> columns;
    private @Nullable RowReader rows;
    private int minFields;
    private int maxFields = Limits.FIELDS;

    /** The column of lengths that are only assumed to be bytes, beside sectors; else negative. */
    private int uncheckedLength = -1;

    Parser(ParseOptions options, RequestSink sink) {
      this.options = options;
      this.sink = sink;
      choice = new CsvColumns(options.columns());
      columns = choice.withoutHeader();
      needsHeader = columns == null;
      minFields = columns == null ? 0 : columns.size();
    }

    @Override
    public void preview(List<Line> lines) {
      preview = lines;
    }

    @Override
    public LineKind parse(Line line) {
      try {
        if (columns == null) {
          throw noHeader();
        }
        fields.split(line, minFields, maxFields);
        if (needsHeader
            && !fields.startsWithDigit(minFields - 1)
            && hasNoDigit()
            && readHeader(line, false)) {
          return LineKind.HEADER;
        }
        return rows == null && !needsHeader && isHeaderOfIds(columns)
            ? LineKind.HEADER
            : readRow(columns);
      } catch (BadInputException e) {
        if (readHeader(line, false)) {
          return LineKind.HEADER;
        }
        throw e;
      }
    }

    @Override
    public boolean takesAsHeader(Line comment) {
      return readHeader(comment, true);
    }

    private boolean readHeader(Line line, boolean commented) {
      if (!needsHeader) {
        return false;
      }
      Fields header = new Fields();
      header.splitAnyhow(withoutSeparatorsInRemarks(line));
      for (int field = 0; field < header.count(); field++) {
        if (header.plain(field) != Numbers.NOT_PLAIN) {
          return false;
        }
      }
      List<TableColumn> found = choice.ofHeader(header);
      if (found == null || (commented && !fitsRows(found.size(), header.count()))) {
        return false;
      }
      if (!found.equals(columns)) {
        columns = found;
        rows = null;
        minFields = found.size();
        maxFields = header.count();
      }
      return true;
    }

    /** Any text can be an id, so a header above columns that were given would pass for a row. */
    private boolean isHeaderOfIds(List<TableColumn> given) {
      int id = RowReader.indexOf(given, Role.ID);
      return id >= 0 && Headers.column(fields.text(id)).role() != Role.UNUSED;
    }

    /** A comment may mention columns without being their header. */
    private boolean fitsRows(int least, int most) {
      return preview.isEmpty() || !new TableSample(preview, least, most).rows().isEmpty();
    }

    private static Line withoutSeparatorsInRemarks(Line line) {
      if (line.indexOf("(") < 0 && line.indexOf("{") < 0 && line.indexOf("[") < 0) {
        return line;
      }
      byte[] text =
          REMARK
              .matcher(line.text())
              .replaceAll(
                  remark -> Matcher.quoteReplacement(remark.group().replaceAll("[,;|]", "/")))
              .getBytes(StandardCharsets.UTF_8);
      return new Line().set(text, 0, text.length);
    }

    private LineKind readRow(List<TableColumn> found) {
      if (rows == null) {
        rows = openRows(found);
      }
      if (uncheckedLength >= 0 && fields.plain(uncheckedLength) % Numbers.SECTOR > 0) {
        throw BadInputException.value(
            "length",
            fields.text(uncheckedLength),
            "is no whole sectors if it is bytes; give --length-unit");
      }
      LineKind kind = rows.read(fields);
      if (maxFields == Limits.FIELDS) {
        // With no header, the first row sets the width, so that a shifted row is noticed.
        maxFields = fields.count();
      }
      return kind;
    }

    private RowReader openRows(List<TableColumn> found) {
      TableSample sample = new TableSample(preview, minFields, maxFields);
      List<TableColumn> settled =
          needsHeader
              ? new ColumnGuesses(found, choice, sample, options, sink).settle()
              : CsvColumns.settle(found);
      int offset = RowReader.indexOf(settled, Role.OFFSET);
      if (offset >= 0) {
        int length = RowReader.indexOf(settled, Role.LENGTH);
        UnitCheck units = new UnitCheck(settled, sample, options);
        settled.set(
            length, TableColumn.length(settled.get(length).name(), units.lengthUnitBytes(sink)));
        // A topic shows no rows beforehand, so each is checked as it comes.
        boolean unchecked =
            preview.isEmpty()
                && units.assumesBytes()
                && settled.get(offset).unitBytes() == Numbers.SECTOR;
        uncheckedLength = unchecked ? length : -1;
      }
      return new RowReader(settled, false, sample, options, sink);
    }

    private BadInputException noHeader() {
      Set<String> wanted = choice.wantedHeaders();
      return new BadInputException(
          RejectReason.MISSING,
          wanted.isEmpty()
              ? "no header names an offset or an id; give the columns, as in --columns time,op,offset,length"
              : "no header has " + String.join(" and ", wanted) + ", with an offset or an id");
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
  }
}
