package io.mrcmon.core.models.counterstack;

import io.mrcmon.core.requests.EventClock;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a volume's counters read at one moment: the message on the columns topic. Counts are
 * absolute, so a column needs none of its predecessors. The arrays must not be changed.
 *
 * @param column counted from 1
 * @param provisional whether the column is still open; a later one with its number replaces this
 * @param registers of each counter; 0 when the counts are exact
 * @param firstTimeUs the event time of the column's first reference; null when it has none
 * @param lastTimeUs that of its last reference
 * @param references up to the end of this column: the paper's row R
 * @param columnReferences those within this column
 * @param starts for each counter, oldest first, the column at whose start it began
 * @param counts for each counter, the distinct blocks since it began
 */
@SuppressWarnings("ArrayRecordComponent") // Boxed lists would cost more than the counting itself.
public record Column(
    int schema,
    String volume,
    long column,
    boolean provisional,
    int blockSize,
    int registers,
    @Nullable Long firstTimeUs,
    @Nullable Long lastTimeUs,
    long references,
    long columnReferences,
    long[] starts,
    long[] counts) {

  public static final int SCHEMA = 1;

  /** Above any real count, and low enough that sums and sizes in bytes cannot overflow. */
  private static final long MAX_COUNT = 1L << 53;

  /**
   * Checks a column that was read from a file or topic. Throws {@link IllegalArgumentException} if
   * no counter stack could have made it.
   */
  public Column checked() {
    require(schema == SCHEMA, "its schema is " + schema + ", but this release reads " + SCHEMA);
    require(volume != null && !volume.isEmpty(), "it names no volume");
    require(column >= 1 && column <= MAX_COUNT, "its number is out of range");
    require(blockSize >= 1 && registers >= 0, "its block size or registers are out of range");
    require(
        columnReferences >= 1 && columnReferences <= references && references <= MAX_COUNT,
        "its references are out of range");
    require(
        (firstTimeUs == null || lastTimeUs == null)
            ? Objects.equals(firstTimeUs, lastTimeUs)
            : EventClock.isTime(firstTimeUs)
                && EventClock.isTime(lastTimeUs)
                && firstTimeUs <= lastTimeUs,
        "its times are out of range or order");
    require(
        starts != null && counts != null && starts.length > 0 && starts.length == counts.length,
        "it does not have one start for each count");
    require(starts[starts.length - 1] == column, "its newest counter does not start with it");
    for (int i = 0; i < starts.length; i++) {
      require(starts[i] > (i == 0 ? 0 : starts[i - 1]), "its starts do not ascend");
      require(
          counts[i] >= 0 && counts[i] <= (i == 0 ? MAX_COUNT / blockSize : counts[i - 1]),
          "its counts do not descend, or are out of range");
    }
    return this;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Column that
        && scalars().equals(that.scalars())
        && Arrays.equals(starts, that.starts)
        && Arrays.equals(counts, that.counts);
  }

  @Override
  public int hashCode() {
    return Objects.hash(scalars(), Arrays.hashCode(starts), Arrays.hashCode(counts));
  }

  @Override
  public String toString() {
    return "Column" + scalars() + Arrays.toString(starts) + Arrays.toString(counts);
  }

  private List<?> scalars() {
    return Arrays.asList(
        schema,
        volume,
        column,
        provisional,
        blockSize,
        registers,
        firstTimeUs,
        lastTimeUs,
        references,
        columnReferences);
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalArgumentException(otherwise);
    }
  }
}
