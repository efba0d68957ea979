package io.mrcmon.core.history;

import static io.mrcmon.core.history.Histories.HOUR;
import static io.mrcmon.core.history.Histories.MINUTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.models.counterstack.CounterStack;
import io.mrcmon.core.models.counterstack.CounterStackOptions;
import io.mrcmon.core.models.counterstack.LruEstimate;
import io.mrcmon.core.models.counterstack.Stacks;
import io.mrcmon.core.requests.EventClock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VolumeHistoryTest {
  private static final long NOW = 490_608 * HOUR;
  private static final long[] BLOCKS = Stacks.skewed(1, 600, 80);
  private static final long[] TIMES =
      Arrays.stream(Stacks.ticks(600, MINUTE)).map(t -> NOW + t).toArray();
  private static final List<Column> COLUMNS =
      Stacks.exactColumns("v", Stacks.every(5, 0), BLOCKS, TIMES);

  private static long distinct(int from, int to) {
    return Arrays.stream(BLOCKS, from, to).distinct().count();
  }

  @Test
  void provisionalAndRepeatedColumnsCountOnce() {
    List<Column> received = new ArrayList<>();
    CounterStack model = Stacks.exact("v", Stacks.every(5, 0), received::add);
    for (int at = 0; at < 597; at += 3) {
      Stacks.feed(model, BLOCKS, TIMES, at, at + 3);
      model.openColumn().ifPresent(received::add);
      if (at % 60 == 57) {
        received.addAll(List.copyOf(received.subList(received.size() - 9, received.size())));
      }
    }
    List<Column> expected = new ArrayList<>(COLUMNS.subList(0, 119));
    expected.add(model.openColumn().orElseThrow());
    assertThat(Histories.columnsOf(Histories.timeline(received))).isEqualTo(expected);
  }

  @Test
  void aHistoryMayBeginAtAnyColumn() {
    Workload late = Histories.workload(COLUMNS.subList(70, 120));
    assertThat(late.counts())
        .isEqualTo(new SliceCounts(TIMES[350], TIMES[599] + 1, 250, distinct(350, 600)));
    assertThat(late.curve().misses(30))
        .isEqualTo(
            Histories.workload(COLUMNS).slice(TIMES[350], Long.MAX_VALUE).curve().misses(30));
  }

  @Test
  void overlappingPiecesInAnyOrderMakeOneHistory() {
    List<Column> received = new ArrayList<>(COLUMNS.subList(50, 90));
    received.addAll(COLUMNS);
    Timeline timeline = Histories.timeline(received);
    assertThat(Histories.columnsOf(timeline)).isEqualTo(COLUMNS);
    assertThat(timeline.notes()).isEmpty();
  }

  @Test
  void lostColumnsLoseNoReference() {
    List<Column> received = new ArrayList<>(COLUMNS);
    received.subList(30, 60).clear();
    Workload workload = Histories.workload(received);
    assertThat(workload.counts().references()).isEqualTo(600);
    assertThat(workload.slice(TIMES[100], TIMES[400]).counts().uniqueBlocks())
        .isEqualTo(distinct(100, 400));
    assertThat(workload.timelines().get(0).notes()).singleElement().asString().contains("gaps");
  }

  @Test
  void countersThatStartAfreshCarryOnCold() {
    List<Column> received = new ArrayList<>(COLUMNS.subList(0, 60));
    received.addAll(
        Stacks.exactColumns(
            "v",
            Stacks.every(5, 0),
            Arrays.copyOfRange(BLOCKS, 300, 600),
            Arrays.copyOfRange(TIMES, 300, 600)));
    received.addAll(List.copyOf(received));
    Workload workload = Histories.workload(received);
    assertThat(workload.counts().references()).isEqualTo(600);
    assertThat(workload.counts().uniqueBlocks()).isEqualTo(distinct(0, 300) + distinct(300, 600));
    assertThat(workload.timelines().get(0).notes()).singleElement().asString().contains("restarts");
  }

  @ParameterizedTest
  @CsvSource({"0, -400000", "0, 400000", "0, 5", "200, 5", "200, -5", "200, 400000", "599, 400000"})
  void aWildTimestampLeavesLaterSlicesRight(int index, long hoursOff) {
    long[] times = TIMES.clone();
    times[index] += hoursOff * HOUR;
    EventClock clock = new EventClock();
    long[] read = Arrays.stream(times).map(clock::advance).toArray();
    CounterStackOptions options = new CounterStackOptions(50, 0, MINUTE, 0, 256);
    Workload workload = Histories.workload(Stacks.exactColumns("v", options, BLOCKS, read));

    assertThat(workload.fromMicros()).isBetween(NOW, NOW + 2 * MINUTE);
    assertThat(workload.toMicros()).isBetween(TIMES[598], TIMES[599] + 1);
    assertThat(workload.references()).isEqualTo(600);
    assertThat(workload.slice(TIMES[210], TIMES[500]).counts())
        .isEqualTo(new SliceCounts(TIMES[210], TIMES[500], 290, distinct(210, 500)));
  }

  @Test
  void aBoundedHistoryStaysInItsBudgetAndKeepsItsShape() {
    long[] blocks = Stacks.skewed(2, 600_000, 100_000);
    List<Column> columns =
        Stacks.columns(
            "v", CounterStackOptions.DEFAULTS, blocks, Stacks.ticks(600_000, MINUTE / 200));
    VolumeHistory history = VolumeHistory.bounded("v", 100_000);
    for (Column column : columns) {
      history.add(column);
      assertThat(history.bytes()).isLessThanOrEqualTo(100_000);
    }
    columns.forEach(history::add);
    Workload thin = Workload.of(List.of(history.timeline()));
    Workload full = Histories.workload(columns);

    assertThat(history.timeline().columns()).isLessThan(columns.size() / 5);
    assertThat(history.timeline().notes()).isEmpty();
    assertThat(thin.references()).isEqualTo(600_000);
    for (int i = 0; i < 5; i++) {
      assertThat(thin.countsBy(10 * HOUR).get(i).uniqueBlocks())
          .isCloseTo(full.countsBy(10 * HOUR).get(i).uniqueBlocks(), withinPercentage(10));
    }
    LruEstimate thinCurve = thin.curve();
    LruEstimate fullCurve = full.curve();
    for (long size = 6000; size <= 60_000; size += 3000) {
      assertThat(thinCurve.missRatio(size)).isCloseTo(fullCurve.missRatio(size), within(0.005));
    }
  }
}
