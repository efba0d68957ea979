package io.mrcmon.core.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.models.counterstack.CounterStackOptions;
import io.mrcmon.core.models.counterstack.Stacks;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PackedHistoryTest {
  private static final long COLUMN_MICROS = 5 * Histories.MINUTE;

  /** Three days of one request a second, in columns of five minutes. */
  private static final List<Column> COLUMNS =
      Stacks.columns(
          "v",
          new CounterStackOptions(1_000_000, 0, COLUMN_MICROS, 0.02, 1 << 12),
          Stacks.skewed(3, 259_200, 500_000),
          Stacks.ticks(259_200, 1_000_000));

  @Test
  void packingBetweenColumnsChangesNothingWithinTheBudget() {
    // A gap, a restart of the counters, a repeat, and a provisional column that is replaced.
    List<Column> arrivals = new ArrayList<>(COLUMNS.subList(0, 70));
    arrivals.addAll(COLUMNS.subList(75, 80));
    arrivals.add(COLUMNS.get(3));
    arrivals.add(provisional(COLUMNS.get(80)));
    arrivals.add(COLUMNS.get(80));
    arrivals.addAll(
        Stacks.exactColumns(
            "v", Stacks.every(5, 0), Stacks.skewed(1, 200, 80), Stacks.ticks(200, 7)));
    arrivals.add(provisional(COLUMNS.get(90)));

    VolumeHistory packed = packedBetween(arrivals, 1 << 20);

    assertThat(Histories.columnsOf(packed.timeline()))
        .isEqualTo(Histories.columnsOf(Histories.timeline(arrivals)));
    assertThat(packed.timeline().notes()).isEqualTo(Histories.timeline(arrivals).notes());
    assertThat(packed.isReduced()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {2048, 8192, 32_768})
  void aSmallBudgetHoldsForDaysAndKeepsTheShape(int budget) {
    VolumeHistory packed = packedBetween(COLUMNS, budget);
    Workload small = Workload.of(List.of(packed.timeline()));
    Workload full = Histories.workload(COLUMNS);

    assertThat(packed.isReduced()).isTrue();
    assertThat(small.counts()).isEqualTo(full.counts());
    assertThat(small.curve().missRatio(100_000))
        .isCloseTo(full.curve().missRatio(100_000), within(0.02));
    Histories.columnsOf(packed.timeline()).forEach(Column::checked);
  }

  @Test
  void theCountersThatGoDoNotChangeTheCurve() {
    ColumnLog log = new ColumnLog("v");
    COLUMNS.forEach(log::add);
    ColumnLog merged = log.thinned().thinned().thinned().thinned().thinned();
    ColumnLog fewer = merged.withFewerCounters();
    Workload before = workload(merged);
    Workload after = workload(fewer);

    assertThat(fewer.chunks().get(0).bytes().length)
        .isLessThan(merged.chunks().get(0).bytes().length / 2);
    assertThat(fewer.headings()).isEqualTo(merged.headings());
    assertThat(fewer.withFewerCounters()).isSameAs(fewer);
    for (long blocks = 1; blocks < 500_000; blocks *= 2) {
      assertThat(after.curve().missRatio(blocks)).isEqualTo(before.curve().missRatio(blocks));
    }
    // A range differs only if its first counter was pruned. Survivors lie up to two steps of 2%
    // apart.
    List<ColumnLog.Heading> headings = merged.headings();
    for (int first = 0; first < headings.size(); first++) {
      long from = headings.get(first).firstMicros();
      assertThat(after.slice(from, Long.MAX_VALUE).counts().uniqueBlocks())
          .isCloseTo(
              before.slice(from, Long.MAX_VALUE).counts().uniqueBlocks(), withinPercentage(4));
    }
  }

  private static VolumeHistory packedBetween(List<Column> columns, int budget) {
    VolumeHistory history = VolumeHistory.bounded("v", budget);
    for (Column column : columns) {
      history.add(column);
      byte[] packed = history.pack();
      assertThat(packed.length).isLessThanOrEqualTo(budget);
      history = VolumeHistory.unpack("v", budget, packed);
    }
    return history;
  }

  private static Workload workload(ColumnLog log) {
    return Workload.of(List.of(Timeline.of("v", log.headings(), log.chunks())));
  }

  private static Column provisional(Column of) {
    return new Column(
        of.schema(),
        of.volume(),
        of.column(),
        true,
        of.blockSize(),
        of.registers(),
        of.firstTimeUs(),
        of.lastTimeUs(),
        of.references(),
        of.columnReferences(),
        of.starts(),
        of.counts());
  }
}
