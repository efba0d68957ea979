package io.mrcmon.formats.trace.layout;

import static io.mrcmon.formats.trace.parse.Numbers.SECTOR;

import io.mrcmon.formats.trace.layout.TableColumn.Role;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.ParseOptions;
import io.mrcmon.formats.trace.parse.RejectReason;
import io.mrcmon.formats.trace.parse.RequestSink;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Checks the units of a table's offsets and lengths against its first rows. Sectors that are read
 * as bytes, or bytes as sectors, would give a plausible but wrong curve.
 */
final class UnitCheck {
  /** Fewer rows than this may look like anything by chance. */
  private static final int CONVINCING_ROWS = 3;

  /** Few requests to a disk are longer than this many sectors, which is 4 MiB. */
  private static final long LONG_REQUEST = 8192;

  private final ParseOptions options;
  private final TableColumn offset;
  private final TableColumn length;
  private final long[] offsets;
  private final long[] lengths;
  private final boolean withinFiles;

  /** The columns must have an offset and a length. */
  UnitCheck(List<TableColumn> columns, TableSample sample, ParseOptions options) {
    int offsetAt = RowReader.indexOf(columns, Role.OFFSET);
    int lengthAt = RowReader.indexOf(columns, Role.LENGTH);
    this.options = options;
    offset = columns.get(offsetAt);
    length = columns.get(lengthAt);
    offsets = sample.numbers(offsetAt);
    lengths = sample.numbers(lengthAt);
    withinFiles = CsvColumns.has(columns, Role.FILE);
  }

  /** Why the rows may not be in the units of the published layout that they fit; else null. */
  @Nullable String doubtOfLayout() {
    if (length.unitBytes() == SECTOR && options.lengthUnitBytes() == null) {
      if (share(lengths, n -> n % SECTOR == 0) > 0.9
          || share(lengths, n -> n > LONG_REQUEST) > 0.5) {
        boolean both =
            options.offsetUnitBytes() == null && share(offsets, n -> n % SECTOR != 0) < 0.1;
        return "the lengths are in sectors, but these look like bytes; if they are, give --length-unit bytes"
            + (both ? " --offset-unit bytes" : "");
      }
    }
    if (offsetsLookLikeBytes()) {
      return "the offsets are in sectors, but these look like bytes; if they are, give --offset-unit bytes";
    }
    return offsetsLookLikeSectors()
        ? "the offsets are in bytes, but these look like sectors; if they are, give --offset-unit sectors"
        : null;
  }

  /**
   * The unit of a general CSV file's lengths, in bytes.
   *
   * @throws BadInputException if the rows leave either unit in doubt
   */
  long lengthUnitBytes(RequestSink sink) {
    if (offsetsLookLikeSectors() && !Headers.statesBytes(offset.name())) {
      throw refuse(
          "the values of "
              + BadInputException.quote(offset.name())
              + " look like sectors; give --offset-unit sectors or bytes");
    }
    if (!assumesBytes() || share(lengths, n -> n % SECTOR != 0) <= 0.1) {
      return length.unitBytes();
    }
    String name = BadInputException.quote(length.name());
    boolean small = share(lengths, n -> n < SECTOR) > 0.5;
    long offsetUnitBytes =
        Objects.requireNonNullElse(options.offsetUnitBytes(), offset.unitBytes());
    if (offsetUnitBytes > 1) {
      // A disk moves whole sectors, so these are no bytes. Requests that follow on can show KiB.
      if (small
          && offsetUnitBytes == SECTOR
          && followingOn(1, 2) <= Math.max(1, followingOn(1, 1))) {
        return SECTOR;
      }
      throw refuse(
          "the values of "
              + name
              + " are no whole sectors if they are bytes; give --length-unit sectors, KiB or bytes");
    }
    if (small && options.offsetUnitBytes() == null) {
      String doubt = "most values of " + name + " are under 512";
      if (count(lengths) >= CONVINCING_ROWS && share(lengths, n -> n % 8 != 0) == 0) {
        throw refuse(
            doubt + "; give --length-unit bytes, or --length-unit sectors and --offset-unit");
      }
      sink.note(doubt + " bytes; if they are sectors, give --offset-unit and --length-unit");
    }
    return 1;
  }

  /** Whether the lengths are taken for bytes only because nothing says otherwise. */
  boolean assumesBytes() {
    return options.lengthUnitBytes() == null
        && length.unitBytes() == 1
        && !Headers.statesBytes(length.name())
        && !withinFiles;
  }

  /**
   * Whole sectors that start within sectors are odd. They are taken as a sign where the offsets are
   * those of 4 KiB blocks in sectors, or where requests then follow on from each other.
   */
  private boolean offsetsLookLikeSectors() {
    return offset.unitBytes() == 1
        && length.unitBytes() == 1
        && options.offsetUnitBytes() == null
        && options.lengthUnitBytes() == null
        && !withinFiles
        && count(offsets) >= CONVINCING_ROWS
        && share(lengths, n -> n % SECTOR == 0) > 0.9
        && share(offsets, n -> n % SECTOR != 0) > 0.5
        && (share(offsets, n -> n % 8 == 0) > 0.9 || followingOn(SECTOR, 1) >= CONVINCING_ROWS);
  }

  /** In sectors, these would be short requests that nearly all start on a multiple of 2 MiB. */
  private boolean offsetsLookLikeBytes() {
    long unitBytes = Objects.requireNonNullElse(options.lengthUnitBytes(), length.unitBytes());
    return offset.unitBytes() == SECTOR
        && options.offsetUnitBytes() == null
        && share(offsets, n -> n % 4096 == 0) > 0.9
        && share(lengths, n -> n * unitBytes < 256 << 10) > 0.5
        && Arrays.stream(offsets).distinct().count() > 2 * CONVINCING_ROWS;
  }

  /** How many requests of over a sector start where the one before ends, in the given units. */
  private int followingOn(long offsetUnit, long lengthUnit) {
    int count = 0;
    for (int i = 1; i < offsets.length; i++) {
      long moved = (offsets[i] - offsets[i - 1]) * offsetUnit;
      count += moved > offsetUnit && moved == lengths[i - 1] * lengthUnit ? 1 : 0;
    }
    return count;
  }

  /** Among the values above 0, which alone say anything of a unit. */
  private static double share(long[] values, LongPredicate test) {
    int passed = 0;
    for (long value : values) {
      passed += value > 0 && test.test(value) ? 1 : 0;
    }
    return (double) passed / Math.max(1, count(values));
  }

  private static int count(long[] values) {
    int count = 0;
    for (long value : values) {
      count += value > 0 ? 1 : 0;
    }
    return count;
  }

  private static BadInputException refuse(String why) {
    return BadInputException.ofLayout(RejectReason.VALUE, why);
  }
}
