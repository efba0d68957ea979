package io.mrcmon.core.history;

import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.requests.EventClock;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/** Columns of ascending numbers, packed in memory, with an index of their headings. */
final class ColumnLog {
  /** Reading a column first unpacks those before it in its chunk. */
  private static final int CHUNK_COLUMNS = 32;

  private static final int HEADING_BYTES = 88;
  private static final Heading NO_HEADING = new Heading(0, false, 0, 0, 0, 0, 0, 0, 0, 0);

  /** Packed columns that can be unpacked without any earlier chunk. */
  @SuppressWarnings("ArrayRecordComponent") // Chunks are never compared.
  record Chunk(int columns, byte[] bytes) {}

  /**
   * A column without its counters. Times are {@link RequestBatch#NO_TIME} where it has none.
   *
   * @param origin the column with which its oldest counter began
   */
  record Heading(
      long number,
      boolean provisional,
      int blockSize,
      int registers,
      long firstMicros,
      long lastMicros,
      long referencesBefore,
      long references,
      long origin,
      long footprint) {

    static Heading of(Column column) {
      return new Heading(
          column.column(),
          column.provisional(),
          column.blockSize(),
          column.registers(),
          Objects.requireNonNullElse(column.firstTimeUs(), RequestBatch.NO_TIME),
          Objects.requireNonNullElse(column.lastTimeUs(), RequestBatch.NO_TIME),
          column.references() - column.columnReferences(),
          column.references(),
          column.starts()[0],
          column.counts()[0]);
    }

    boolean beginsLike(Heading other) {
      return number == other.number
          && referencesBefore == other.referencesBefore
          && firstMicros == other.firstMicros
          && blockSize == other.blockSize;
    }

    private void write(Heading base, StateWriter out) {
      out.writeLong(number - base.number);
      out.writeBoolean(provisional);
      out.writeInt(blockSize - base.blockSize);
      out.writeInt(registers - base.registers);
      out.writeLong(firstMicros - base.lastMicros);
      out.writeLong(lastMicros - base.lastMicros);
      out.writeLong(referencesBefore - base.references);
      out.writeLong(references - base.references);
      out.writeLong(origin - base.origin);
      out.writeLong(footprint - base.footprint);
    }

    private static Heading read(Heading base, StateReader in) {
      return new Heading(
          base.number + in.readLong(),
          in.readBoolean(),
          base.blockSize + in.readInt(),
          base.registers + in.readInt(),
          base.lastMicros + in.readLong(),
          base.lastMicros + in.readLong(),
          base.references + in.readLong(),
          base.references + in.readLong(),
          base.origin + in.readLong(),
          base.footprint + in.readLong());
    }

    /** Whether this is a later column of the same counter stack, with no restart in between. */
    boolean continues(Heading earlier) {
      return number > earlier.number
          && ((number == earlier.number + 1 && !earlier.provisional)
              ? referencesBefore == earlier.references
              : referencesBefore >= earlier.references)
          && origin == earlier.origin
          && footprint >= earlier.footprint
          && blockSize == earlier.blockSize
          && registers == earlier.registers;
    }
  }

  private final String volume;
  private final List<Heading> headings = new ArrayList<>();
  private final List<Chunk> sealed = new ArrayList<>();
  private StateWriter open = new StateWriter();
  private ColumnPacker packer;
  private long sealedBytes;

  ColumnLog(String volume) {
    this.volume = volume;
    packer = new ColumnPacker(volume);
  }

  /** Reads what {@link #pack} wrote. Only the chunk that is being filled has to be unpacked. */
  static ColumnLog unpack(String volume, StateReader in) {
    ColumnLog log = new ColumnLog(volume);
    int columns = in.readInt();
    Heading heading = NO_HEADING;
    for (int chunk = 0; chunk < columns / CHUNK_COLUMNS; chunk++) {
      log.seal(in.readBytes());
      for (int i = 0; i < CHUNK_COLUMNS; i++) {
        heading = Heading.read(heading, in);
        log.headings.add(heading);
      }
    }
    byte[] unsealed = in.readBytes();
    for (byte next : unsealed) {
      log.open.writeByte(next);
    }
    StateReader rest = new StateReader(unsealed);
    while (log.headings.size() < columns) {
      log.headings.add(Heading.of(log.packer.read(rest)));
    }
    return log;
  }

  void pack(StateWriter out) {
    out.writeInt(headings.size());
    for (int chunk = 0; chunk < sealed.size(); chunk++) {
      out.writeBytes(sealed.get(chunk).bytes());
      for (int i = chunk * CHUNK_COLUMNS; i < (chunk + 1) * CHUNK_COLUMNS; i++) {
        headings.get(i).write(i == 0 ? NO_HEADING : headings.get(i - 1), out);
      }
    }
    out.writeBytes(open.toByteArray());
  }

  void add(Column column) {
    packer.write(column, open);
    headings.add(Heading.of(column));
    if (headings.size() % CHUNK_COLUMNS == 0) {
      seal(open.toByteArray());
      open = new StateWriter();
      packer = new ColumnPacker(volume);
    }
  }

  List<Heading> headings() {
    return headings;
  }

  Heading last() {
    return headings.get(headings.size() - 1);
  }

  /** The memory held, not counting the counters of the chunk that is still being filled. */
  long bytes() {
    return sealedBytes + (long) HEADING_BYTES * headings.size();
  }

  List<Chunk> chunks() {
    List<Chunk> all = new ArrayList<>(sealed);
    if (headings.size() % CHUNK_COLUMNS > 0) {
      all.add(new Chunk(headings.size() % CHUNK_COLUMNS, open.toByteArray()));
    }
    return all;
  }

  /** Whether the column is here already, alone or merged into a later one. */
  boolean covers(Heading column) {
    if (column.number() > last().number()) {
      return false;
    }
    int found =
        Collections.binarySearch(headings, column, Comparator.comparingLong(Heading::number));
    Heading held = headings.get(found >= 0 ? found : -found - 1);
    if (held.beginsLike(column)) {
      return held.provisional() || column.provisional() || held.equals(column);
    }
    return held.referencesBefore() <= column.referencesBefore()
        && held.references() >= column.references()
        && held.firstMicros() <= column.firstMicros()
        && held.lastMicros() >= column.lastMicros()
        && held.references() - held.referencesBefore()
            > column.references() - column.referencesBefore();
  }

  /**
   * A copy with about half as many columns (the downsampling of section 4.1). The newest sixth is
   * kept as it is. Older columns are merged, but never across an even step of time or of
   * references.
   */
  ColumnLog thinned() {
    int size = headings.size();
    int steps = Math.max(1, size / 6);
    Heading first = headings.get(0);
    long stepReferences = (last().references() - first.referencesBefore()) / steps + 1;
    // The first column may have a wrong timestamp from before the volume's clock settled, so time
    // is measured from the second.
    long fromMicros = headings.get(Math.min(1, size - 1)).firstMicros();
    long stepMicros = Math.abs(last().lastMicros() - fromMicros) / steps + 1;
    ColumnLog thin = new ColumnLog(volume);
    ColumnCursor cursor = new ColumnCursor(volume, chunks(), 0);
    int from = 0;
    for (int i = 0; i < size; i++) {
      Column column = cursor.next();
      Heading start = headings.get(from);
      // The first column is never merged, since it alone records where the history begins.
      boolean ends = i == 0 || i >= size - steps;
      if (!ends) {
        Heading next = headings.get(i + 1);
        ends =
            start.referencesBefore() / stepReferences != next.referencesBefore() / stepReferences
                || start.firstMicros() / stepMicros != next.lastMicros() / stepMicros
                || next.firstMicros() < headings.get(i).lastMicros();
      }
      if (ends) {
        thin.add(merged(start, column));
        from = i + 1;
      }
    }
    return thin;
  }

  /**
   * A copy without the counters that no query reads. {@link StackBands} needs one for the start of
   * each column that is held, and compares it with its count a column earlier. After much merging
   * those are a small share of all. This log itself, if it has no others.
   */
  ColumnLog withFewerCounters() {
    long[] edges = new long[headings.size()];
    Arrays.setAll(edges, i -> i == 0 ? headings.get(0).number() : headings.get(i - 1).number() + 1);
    ColumnLog fewer = new ColumnLog(volume);
    ColumnCursor cursor = new ColumnCursor(volume, chunks(), 0);
    boolean dropped = false;
    Column column = cursor.next();
    for (int i = 1; i < edges.length; i++) {
      Column next = cursor.next();
      Set<Long> read = new HashSet<>(countersRead(column, edges));
      read.addAll(countersRead(next, edges));
      Column kept = withOnly(column, read);
      dropped |= kept.starts().length < column.starts().length;
      fewer.add(kept);
      column = next;
    }
    // Which of the last column's counters will be read is not known yet.
    fewer.add(column);
    return dropped ? fewer : this;
  }

  /** The starts of the oldest counter, the newest, and the one that stands for each edge. */
  private static List<Long> countersRead(Column column, long[] edges) {
    long[] starts = column.starts();
    List<Long> read = new ArrayList<>(List.of(starts[0], starts[starts.length - 1]));
    for (long edge : edges) {
      int found = Arrays.binarySearch(starts, edge);
      read.add(starts[found >= 0 ? found : Math.max(0, -found - 2)]);
    }
    return read;
  }

  private static Column withOnly(Column column, Set<Long> starts) {
    int[] kept =
        IntStream.range(0, column.starts().length)
            .filter(i -> starts.contains(column.starts()[i]))
            .toArray();
    return new Column(
        column.schema(),
        column.volume(),
        column.column(),
        column.provisional(),
        column.blockSize(),
        column.registers(),
        column.firstTimeUs(),
        column.lastTimeUs(),
        column.references(),
        column.columnReferences(),
        Arrays.stream(kept).mapToLong(i -> column.starts()[i]).toArray(),
        Arrays.stream(kept).mapToLong(i -> column.counts()[i]).toArray());
  }

  private void seal(byte[] bytes) {
    sealed.add(new Chunk(CHUNK_COLUMNS, bytes));
    sealedBytes += bytes.length;
  }

  private static Column merged(Heading start, Column end) {
    return new Column(
        end.schema(),
        end.volume(),
        end.column(),
        end.provisional(),
        end.blockSize(),
        end.registers(),
        EventClock.isTime(start.firstMicros())
            ? Long.valueOf(start.firstMicros())
            : end.firstTimeUs(),
        end.lastTimeUs(),
        end.references(),
        end.references() - start.referencesBefore(),
        end.starts(),
        end.counts());
  }
}
