package io.mrcmon.core.history;

import io.mrcmon.core.models.counterstack.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A volume's LRU stack, as far as its counters show it, from the start of a slice on. A <i>band</i>
 * holds the blocks last seen between the starts of two neighbouring counters: the difference of
 * their counts. The blocks that a band loses in a column are the ones reused in it: the paper's Δy.
 *
 * <p>When a counter is pruned, its band joins the older one before the next column is compared with
 * the last. As section 5.4 requires, a count is then only ever compared with an earlier count of
 * the same counter.
 */
final class StackBands {
  /** The blocks between two counters. Columns are given by their index in the timeline. */
  static final class Band {
    /** The start of its older counter. */
    private final long start;

    private double blocksBefore;
    private double blocksAfter;

    /** The share of its blocks that were last seen within the slice. */
    private double inside;

    int earliestColumn;
    int latestColumn;
    double meanColumn;

    /** The blocks that the column took from older bands, or that were new. */
    double olderBlocks;

    /** Where {@link ReuseDistanceScan} has put the band in its tree, and with how many blocks. */
    int position;

    double placed;

    private Band(long start, int column, double inside) {
      this.start = start;
      this.inside = inside;
      earliestColumn = column;
      latestColumn = column;
      meanColumn = column;
    }

    double before() {
      return blocksBefore * inside;
    }

    double after() {
      return blocksAfter * inside;
    }

    private void absorb(Band younger) {
      double own = before();
      double other = younger.before();
      if (other > 0 || own == 0) {
        earliestColumn = own > 0 ? earliestColumn : younger.earliestColumn;
        latestColumn = younger.latestColumn;
        meanColumn =
            own > 0
                ? (own * meanColumn + other * younger.meanColumn) / (own + other)
                : younger.meanColumn;
      }
      blocksBefore += younger.blocksBefore;
      inside = blocksBefore > 0 ? (own + other) / blocksBefore : younger.inside;
    }
  }

  private final Timeline timeline;
  private final List<Band> bands = new ArrayList<>();
  private double forgotten;

  /** Null unless the same counters go on from it. */
  private @Nullable Column previous;

  StackBands(Timeline timeline) {
    this.timeline = timeline;
  }

  /** Oldest first. The last holds the blocks of the latest column. */
  List<Band> all() {
    return bands;
  }

  /** The distinct blocks since the slice began. */
  double uniqueBlocks() {
    return forgotten + bands.stream().mapToDouble(Band::after).sum();
  }

  /** Takes the next column. {@code joined} is told each band that grew, and the one it absorbed. */
  void advance(Column column, int index, BiConsumer<Band, Band> joined) {
    long newest = timeline.firstNumber(index);
    if (bands.isEmpty() || !timeline.continues(index)) {
      forgotten = uniqueBlocks();
      bands.clear();
      previous = null;
      for (long start : column.starts()) {
        if (start < newest) {
          bands.add(new Band(start, index, 0));
        }
      }
    } else {
      joinPruned(column.starts(), joined);
    }
    bands.add(new Band(newest, index, 1));
    measure(column);
    previous = column;
  }

  private void joinPruned(long[] starts, BiConsumer<Band, Band> joined) {
    int counter = 0;
    for (int i = 0; i < bands.size(); ) {
      Band band = bands.get(i);
      band.blocksBefore = band.blocksAfter;
      boolean live = i == 0;
      for (; counter < starts.length && starts[counter] <= band.start; counter++) {
        live = true;
      }
      if (live) {
        i++;
      } else {
        bands.get(i - 1).absorb(band);
        joined.accept(bands.get(i - 1), bands.remove(i));
      }
    }
  }

  /** Sizes the bands from a column. A counter that was pruned takes its older neighbour's count. */
  private void measure(Column column) {
    int counter = column.starts().length - 1;
    double newerAfter = 0;
    double before = 0;
    for (int i = bands.size() - 1; i >= 0; i--) {
      Band band = bands.get(i);
      while (counter > 0 && column.starts()[counter] > band.start) {
        counter--;
      }
      if (previous != null) {
        // Where columns were merged, that neighbour may have begun within the next older band.
        int earlier = Arrays.binarySearch(previous.starts(), column.starts()[counter]);
        band.blocksBefore = earlier < 0 ? band.blocksBefore : previous.counts()[earlier] - before;
      }
      double count = (double) column.counts()[counter];
      band.blocksAfter = count - newerAfter;
      before += band.blocksBefore;
      band.olderBlocks = count - before;
      newerAfter = count;
    }
  }
}
