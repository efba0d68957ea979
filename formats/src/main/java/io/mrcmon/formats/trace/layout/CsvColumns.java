package io.mrcmon.formats.trace.layout;

import io.mrcmon.formats.trace.layout.TableColumn.Role;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.Fields;
import io.mrcmon.formats.trace.parse.RejectReason;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out a general CSV file's columns from its header and from {@code --columns}. */
final class CsvColumns {
  private final List<TableColumn> inOrder = new ArrayList<>();
  private final Map<Integer, TableColumn> byNumber = new TreeMap<>();
  private final Map<String, TableColumn> byHeader = new HashMap<>();

  /**
   * Reads the items of {@code --columns}; throws {@link IllegalArgumentException} with the cause.
   */
  CsvColumns(List<String> items) {
    for (String item : items) {
      int equals = item.indexOf('=');
      String name = equals < 0 ? item : item.substring(0, equals).strip();
      String source = item.substring(equals + 1).strip();
      TableColumn column = Headers.column(name);
      if (column.role() == Role.UNUSED && !name.equals("-") && !name.equals("_")) {
        throw new IllegalArgumentException(
            "'"
                + name
                + "' is not time, op, offset, length, sector, sectors, id, volume, pc, file or -");
      }
      if (equals < 0) {
        inOrder.add(column);
      } else if (source.matches("[1-9]\\d{0,2}")) {
        byNumber.put(Integer.parseInt(source) - 1, column);
      } else if (TableColumn.letters(source).isEmpty() || source.equals("0")) {
        throw new IllegalArgumentException("'" + item + "' needs a header, or a number from 1");
      } else {
        byHeader.put(TableColumn.letters(source), column);
      }
    }
    if (!inOrder.isEmpty() && inOrder.size() < items.size()) {
      throw new IllegalArgumentException(
          "give the columns either all in order or all as NAME=COLUMN");
    }
  }

  /** The columns, if the option alone gives them all; else null, and a header is needed. */
  @Nullable List<TableColumn> withoutHeader() {
    if (!inOrder.isEmpty()) {
      return inOrder;
    }
    List<TableColumn> columns = new ArrayList<>();
    byNumber.forEach(
        (index, column) -> {
          columns.addAll(Collections.nCopies(index - columns.size(), TableColumn.unused("-")));
          columns.add(column);
        });
    boolean complete =
        has(columns, Role.ID) || (has(columns, Role.OFFSET) && has(columns, Role.LENGTH));
    return complete && byHeader.isEmpty() ? columns : null;
  }

  /** The columns that these fields are the header of, or null if they are no header. */
  @Nullable List<TableColumn> ofHeader(Fields header) {
    List<TableColumn> columns = new ArrayList<>();
    Set<String> unseen = new HashSet<>(byHeader.keySet());
    for (int field = 0; field < header.filled(); field++) {
      String text = header.text(field);
      TableColumn column = byNumber.get(field);
      if (unseen.remove(TableColumn.letters(text))) {
        column = byHeader.get(TableColumn.letters(text));
      }
      if (column == null) {
        column = Headers.column(text);
        column = isGiven(column.role()) ? TableColumn.unused(text) : column;
      }
      columns.add(column.named(text));
    }
    List<TableColumn> plain = List.copyOf(columns);
    for (int field = 0; field < columns.size(); field++) {
      TableColumn guess = Headers.guess(columns.get(field).name());
      // An op is chosen by its values, in ColumnGuesses.
      if (isOpen(field, columns)
          && guess.role() != Role.OP
          && !has(plain, guess.role())
          && !isGiven(guess.role())
          && (guess.role() == Role.VOLUME
              || guess.role() == Role.OFFSET
              || guess.role() == Role.LENGTH
              || !has(columns, guess.role()))) {
        columns.set(field, guess);
      }
    }
    long known = columns.stream().filter(column -> column.role() != Role.UNUSED).count();
    boolean placed = has(columns, Role.OFFSET) || has(columns, Role.ID);
    // A title may contain one known column name by chance, but hardly two.
    boolean convincing =
        known >= 2 || columns.size() == 1 || !byNumber.isEmpty() || !byHeader.isEmpty();
    return placed && convincing && unseen.isEmpty() ? columns : null;
  }

  /** Whether {@code --columns} says which column has this role. An id takes an offset's place. */
  boolean isGiven(Role role) {
    return Stream.concat(byNumber.values().stream(), byHeader.values().stream())
        .anyMatch(
            column -> column.role() == role || (role == Role.OFFSET && column.role() == Role.ID));
  }

  /** Whether a column is unused, and not because {@code --columns} says so. */
  boolean isOpen(int field, List<TableColumn> columns) {
    TableColumn column = columns.get(field);
    return column.role() == Role.UNUSED
        && !byNumber.containsKey(field)
        && !byHeader.containsKey(TableColumn.letters(column.name()));
  }

  /**
   * Checks that each role has at most one column, except the volume, which may have several. An id
   * is dropped if there is an offset. Throws {@link BadInputException} if the columns are unusable.
   */
  static List<TableColumn> settle(List<TableColumn> found) {
    List<TableColumn> columns = new ArrayList<>(found);
    if (has(columns, Role.OFFSET)) {
      columns.replaceAll(
          column -> column.role() == Role.ID ? TableColumn.unused(column.name()) : column);
    }
    for (Role role :
        List.of(Role.TIME, Role.OFFSET, Role.LENGTH, Role.ID, Role.OP, Role.PC, Role.FILE)) {
      List<String> names =
          columns.stream().filter(c -> c.role() == role).map(TableColumn::name).toList();
      if (names.size() > 1) {
        String word = role.name().toLowerCase(Locale.ROOT);
        throw unusable(
            "both "
                + BadInputException.quote(names.get(0))
                + " and "
                + BadInputException.quote(names.get(1))
                + " could be the "
                + word
                + "; choose with --columns "
                + word
                + "=HEADER");
      }
    }
    if (!has(columns, Role.OFFSET) && !has(columns, Role.ID)) {
      throw unusable("no column is an offset or an id");
    }
    if (has(columns, Role.OFFSET) && !has(columns, Role.LENGTH)) {
      throw unusable(
          "no column is a length; name it with --columns length=HEADER, or read one block a row with"
              + " --columns id=HEADER");
    }
    return columns;
  }

  /** The headers that {@code --columns} asks for. */
  Set<String> wantedHeaders() {
    return new TreeSet<>(byHeader.keySet());
  }

  static boolean has(List<TableColumn> columns, Role role) {
    return RowReader.indexOf(columns, role) >= 0;
  }

  private static BadInputException unusable(String why) {
    return BadInputException.ofLayout(RejectReason.MISSING, why);
  }
}
