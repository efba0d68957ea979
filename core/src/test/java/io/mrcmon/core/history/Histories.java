package io.mrcmon.core.history;

import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.models.counterstack.CounterStackOptions;
import io.mrcmon.core.models.counterstack.Stacks;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.LongStream;

/** Builds histories for tests. */
final class Histories {
  static final long MINUTE = 60_000_000;
  static final long HOUR = 60 * MINUTE;

  private Histories() {}

  static Timeline timeline(List<Column> columns) {
    VolumeHistory history = VolumeHistory.complete(columns.get(0).volume());
    columns.forEach(column -> history.add(column.checked()));
    return history.timeline();
  }

  static Workload workload(List<Column> columns) {
    return Workload.of(List.of(timeline(columns)));
  }

  static List<Column> columnsOf(Timeline timeline) {
    List<Column> columns = new ArrayList<>();
    timeline.forEachColumn(columns::add);
    return columns;
  }

  /** A volume at the default fidelity, from the blocks of each minute. */
  static Timeline byMinute(String volume, int minutes, IntFunction<LongStream> blocksOfMinute) {
    LongStream.Builder blocks = LongStream.builder();
    LongStream.Builder times = LongStream.builder();
    for (int minute = 0; minute < minutes; minute++) {
      long[] some = blocksOfMinute.apply(minute).toArray();
      for (int i = 0; i < some.length; i++) {
        blocks.add(some[i]);
        times.add(minute * MINUTE + i * MINUTE / some.length);
      }
    }
    return timeline(
        Stacks.columns(
            volume,
            CounterStackOptions.DEFAULTS,
            blocks.build().toArray(),
            times.build().toArray()));
  }
}
