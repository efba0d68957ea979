package io.mrcmon.formats.trace.layout;

import io.mrcmon.core.requests.Op;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.Fields;
import io.mrcmon.formats.trace.parse.Line;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SortedSet;
import java.util.TreeSet;

/** The first rows of a table, against which guesses are checked. A topic has none. */
final class TableSample {
  /** Enough to outvote a few odd rows, and few enough to cost nothing beside the file. */
  private static final int ROWS = 256;

  private final List<Fields> rows = new ArrayList<>();

  /** Takes the lines that have so many fields, but for a header: a first row with no number. */
  TableSample(List<Line> lines, int minFields, int maxFields) {
    boolean hasHeader = false;
    for (Line line : lines.subList(0, Math.min(ROWS, lines.size()))) {
      Fields row = new Fields();
      try {
        row.split(line, minFields, maxFields);
        if (hasNumber(row) || hasHeader || !rows.isEmpty()) {
          rows.add(row);
        } else {
          hasHeader = true;
        }
      } catch (BadInputException e) {
        // A bad line is ignored in the preview, and reported when it is parsed.
      }
    }
  }

  List<Fields> rows() {
    return rows;
  }

  /** Each row's whole number in this column; -1 where it has none. */
  long[] numbers(int column) {
    long[] numbers = new long[rows.size()];
    for (int i = 0; i < numbers.length; i++) {
      try {
        numbers[i] = rows.get(i).whole(column, "");
      } catch (BadInputException e) {
        numbers[i] = -1;
      }
    }
    return numbers;
  }

  /** The different texts in this column, in lower case. */
  SortedSet<String> values(int column) {
    SortedSet<String> values = new TreeSet<>();
    for (Fields row : rows) {
      values.add(row.text(column).toLowerCase(Locale.ROOT));
    }
    return values;
  }

  /** Whether most of a column's values are ops in words, with a read or a write among them. */
  boolean holdsOps(int column) {
    int ops = 0;
    boolean moves = false;
    for (Fields row : rows) {
      if (OpCoding.isWord(row, column)) {
        Op op = OpCoding.WORDS.read(row, column);
        moves |= op == Op.READ || op == Op.WRITE;
        ops++;
      }
    }
    return moves && 2 * ops > rows.size();
  }

  private static boolean hasNumber(Fields row) {
    for (int field = 0; field < row.count(); field++) {
      if (row.startsWithDigit(field)) {
        return true;
      }
    }
    return false;
  }
}
