package io.mrcmon.formats.trace.layout;

import io.mrcmon.formats.trace.layout.TableColumn.Role;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.Numbers;
import io.mrcmon.formats.trace.parse.ParseOptions;
import io.mrcmon.formats.trace.parse.RejectReason;
import io.mrcmon.formats.trace.parse.RequestSink;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Checks what a general CSV file's header suggests against its first rows, and completes it. */
final class ColumnGuesses {
  /** A column with more different values than this is no op. */
  private static final int OP_CODES = 8;

  private final List<TableColumn> columns;
  private final CsvColumns choice;
  private final TableSample sample;
  private final ParseOptions options;
  private final RequestSink sink;

  ColumnGuesses(
      List<TableColumn> found,
      CsvColumns choice,
      TableSample sample,
      ParseOptions options,
      RequestSink sink) {
    columns = new ArrayList<>(found);
    this.choice = choice;
    this.sample = sample;
    this.options = options;
    this.sink = sink;
  }

  /** The columns to read. Throws {@link BadInputException} if two readings stay plausible. */
  List<TableColumn> settle() {
    if (at(Role.OP) < 0) {
      findOp();
    }
    int offset = at(Role.OFFSET);
    if (offset < 0) {
      if (!choice.isGiven(Role.ID)) {
        checkIdIsNoAddress();
      }
      return CsvColumns.settle(columns);
    }
    boolean onDevice = isOnDevice(columns.get(offset));
    if (onDevice && !choice.isGiven(Role.FILE)) {
      columns.replaceAll(c -> c.role() == Role.FILE ? TableColumn.unused(c.name()) : c);
    }
    int id = at(Role.ID);
    boolean withinIds = id >= 0 && !onDevice && at(Role.FILE) < 0 && holdsOffsets(id, offset);
    List<TableColumn> settled = CsvColumns.settle(columns);
    for (int field = 0; withinIds && field < settled.size(); field++) {
      // In CacheLib's traces each shard of a block is data of its own.
      if (field == id || (choice.isOpen(field, columns) && letters(field).equals("rsshardid"))) {
        settled.set(field, TableColumn.of(columns.get(field).name(), Role.FILE));
      }
    }
    return settled;
  }

  /** Without its op every write would count as a read, so any column that may be it is checked. */
  private void findOp() {
    List<Integer> worded = new ArrayList<>();
    int coded = -1;
    for (int field = 0; field < columns.size(); field++) {
      if (!choice.isOpen(field, columns)) {
        continue;
      }
      boolean named = Headers.guess(columns.get(field).name()).role() == Role.OP;
      Set<String> values = sample.values(field);
      if (sample.holdsOps(field) || (named && values.isEmpty() && isPlainOp(field))) {
        worded.add(field);
      } else if (named
          && values.size() <= OP_CODES
          && (values.size() > 1 || options.readCode() != null)) {
        coded = field;
      } else if (values.equals(Set.of("0", "1"))) {
        sink.note(
            "if "
                + quoted(field)
                + " is the op, give --columns op="
                + choose(field)
                + " and --read-code");
      }
    }
    for (int field :
        worded.isEmpty() && coded >= 0 && options.readCode() != null ? List.of(coded) : worded) {
      columns.set(field, TableColumn.op(columns.get(field).name(), OpCoding.WORDS));
    }
    if (at(Role.OP) < 0 && coded >= 0) {
      throw BadInputException.ofLayout(
          RejectReason.VALUE,
          quoted(coded)
              + " may be the op; say which of its values means a read with --read-code, or leave it unused with --columns _="
              + choose(coded));
    }
  }

  /** On a topic there are no rows to go by, so only a name that can hardly mean more is taken. */
  private boolean isPlainOp(int field) {
    return letters(field).contains("op") || letters(field).contains("command");
  }

  /** Ids would hide the lengths, and which blocks are neighbours. */
  private void checkIdIsNoAddress() {
    int id = at(Role.ID);
    int length = at(Role.LENGTH);
    for (int field = 0; field < columns.size() && length >= 0; field++) {
      if (choice.isOpen(field, columns) && letters(field).matches(".*(offset|lba|sector).*")) {
        throw BadInputException.ofLayout(
            RejectReason.VALUE,
            quoted(field)
                + " may be the offset; give --columns offset="
                + choose(field)
                + " or sector="
                + choose(field)
                + ", or id="
                + choose(id)
                + " for one block a row");
      }
    }
    if (length < 0 || !letters(id).startsWith("block")) {
      return;
    }
    long[] ids = sample.numbers(id);
    long[] lengths = sample.numbers(length);
    long unitBytes = columns.get(length).unitBytes();
    boolean addresses =
        ids.length > 1
            && Arrays.stream(ids).allMatch(n -> n >= 0)
            && Arrays.stream(lengths).allMatch(n -> n * unitBytes % Numbers.SECTOR == 0)
            && (Arrays.stream(lengths).distinct().count() > 1
                || Arrays.stream(ids).allMatch(n -> n % 8 == 0));
    if (addresses) {
      throw BadInputException.ofLayout(
          RejectReason.VALUE,
          quoted(id)
              + " may be an id or an address; give --columns sector="
              + choose(id)
              + ", or id="
              + choose(id)
              + " for one block a row");
    }
  }

  /** Whether offsets count from the start of the device, whatever file lies there. */
  private boolean isOnDevice(TableColumn offset) {
    long unitBytes = Objects.requireNonNullElse(options.offsetUnitBytes(), offset.unitBytes());
    String letters = TableColumn.letters(offset.name());
    return unitBytes == Numbers.SECTOR
        || letters.startsWith("disk")
        || letters.startsWith("device");
  }

  /** Whether offsets lie within each id, which then is no row's number nor made from the offset. */
  private boolean holdsOffsets(int id, int offset) {
    if (letters(id).equals("id")) {
      return false;
    }
    long[] ids = sample.numbers(id);
    long[] offsets = sample.numbers(offset);
    for (int shift = 0; shift < Integer.SIZE && ids.length > 0; shift++) {
      int row = 0;
      while (row < ids.length && ids[row] == offsets[row] >> shift) {
        row++;
      }
      if (row == ids.length) {
        return false;
      }
    }
    return true;
  }

  private int at(Role role) {
    return RowReader.indexOf(columns, role);
  }

  private String letters(int field) {
    return TableColumn.letters(columns.get(field).name());
  }

  /** A name for the column in {@code --columns} that needs no quotes in a shell. */
  private String choose(int field) {
    return letters(field).isEmpty() ? String.valueOf(field + 1) : letters(field);
  }

  private String quoted(int field) {
    return BadInputException.quote(columns.get(field).name());
  }
}
