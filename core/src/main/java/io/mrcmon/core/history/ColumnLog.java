package io.mrcmon.core.history;

import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.requests.EventClock;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.support.state.StateWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** Columns of ascending numbers, packed in memory, with an index of their headings. */
final class ColumnLog {
  /** Reading a column first unpacks those before it in its chunk. */
  private static final int CHUNK_COLUMNS = 32;

  private static final int HEADING_BYTES = 88;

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

  void add(Column column) {
    packer.write(column, open);
    headings.add(Heading.of(column));
    if (headings.size() % CHUNK_COLUMNS == 0) {
      Chunk chunk = new Chunk(CHUNK_COLUMNS, open.toByteArray());
      sealed.add(chunk);
      sealedBytes += chunk.bytes().length;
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
