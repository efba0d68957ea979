package io.mrcmon.operators.advice;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import io.mrcmon.core.advice.pool.Allocation;
import io.mrcmon.core.advice.pool.PoolMember;
import io.mrcmon.core.models.VolumeSettings;
import io.mrcmon.formats.config.ConfigFile;
import io.mrcmon.formats.message.Json;
import io.mrcmon.operators.flow.Outgoing;
import io.mrcmon.operators.flow.PoolUpdate;
import io.mrcmon.testing.Streams;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.AbstractStreamOperatorTestHarness;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Every member's miss ratio falls in a line from 1 to 0 at 1,000 bytes. So the busiest member gets
 * all of a budget of 1,000, and the pool then misses the others' share of the traffic.
 */
class PoolOperatorTest {
  private static final String BUDGET = "pool-budget: {p: 1000}";
  private static final int KEY_GROUPS = 16;
  private static final Duration PERIOD = ofMillis(500);

  @Test
  void severalUpdatesMakeOneDivision() throws Exception {
    Subtask task = new Subtask(BUDGET, null);
    task.update("p", "a", 100);
    task.update("p", "b", 100);
    task.update("p", "b", 300);
    assertThat(task.take()).isEmpty();

    task.pass(PERIOD);

    Allocation allocation = task.takeOne();
    assertThat(sizes(allocation)).containsOnly(entry("a", 0L), entry("b", 1000L));
    assertThat(allocation.missRatio()).isEqualTo(0.25);
  }

  @Test
  void aPoolWithoutABudgetDividesWhatItsMembersHave() throws Exception {
    Subtask task = new Subtask(BUDGET, null);
    task.update("q", "a", 100);
    task.update("q", "b", 300);
    task.update("p", "c", 100);

    task.pass(PERIOD);

    Map<String, Allocation> pools = task.take();
    assertThat(sizes(pools.get("q"))).containsOnly(entry("a", 200L), entry("b", 1000L));
    assertThat(sizes(pools.get("p"))).containsOnly(entry("c", 1000L));
  }

  @Test
  void theSameDivisionIsNotSentTwiceEvenAcrossARestore() throws Exception {
    Subtask task = dividedBetweenTwo(BUDGET);

    task.update("p", "a", 100);
    task.pass(ofSeconds(5));
    Subtask restored = new Subtask(BUDGET, task.checkpoint());
    restored.pass(ofSeconds(5));

    assertThat(task.take()).isEmpty();
    assertThat(restored.take()).isEmpty();
  }

  @Test
  void aMemberThatLeavesFreesItsShareAndTheLastLeavesATombstone() throws Exception {
    Subtask task = dividedBetweenTwo(BUDGET);

    task.leave("p", "b");
    task.pass(PERIOD);
    assertThat(sizes(task.takeOne())).containsOnly(entry("a", 1000L));

    task.leave("p", "a");
    task.pass(PERIOD);
    assertThat(task.take()).containsOnlyKeys("p").containsEntry("p", null);
    assertThat(task.harness.numKeyedStateEntries()).isZero();
  }

  @Test
  void aPoolThatWasNeverPublishedGetsNoTombstone() throws Exception {
    Subtask task = new Subtask(BUDGET, null);
    task.update("p", "a", 100);
    task.leave("p", "a");

    task.pass(PERIOD);

    assertThat(task.take()).isEmpty();
  }

  /** Traffic falls by a fifth for each silent epoch after the first. An epoch is at least 60 s. */
  @ParameterizedTest
  @CsvSource({
    "24h, 3500, 0",
    "24h, 3700, 1",
    "24m, 970, 16",
    "24m, 2000, 33",
    // A step is never shorter than a minute.
    "1s, 130, 2"
  })
  void aSilentMembersTrafficFades(String window, int silentSeconds, int fadedSteps)
      throws Exception {
    Subtask task = dividedBetweenTwo(BUDGET + "\nwindow: " + window);

    task.pass(ofSeconds(silentSeconds));
    task.update("p", "a", 110);
    task.pass(PERIOD);

    double silentRate = Math.round(300 * Math.max(0, 1 - fadedSteps / 24.0));
    Allocation allocation = task.takeOne();
    assertThat(sizes(allocation)).containsEntry(silentRate > 110 ? "b" : "a", 1000L);
    assertThat(allocation.missRatio())
        .isCloseTo(Math.min(110, silentRate) / (110 + silentRate), within(1e-6));
  }

  @Test
  void aFadedMemberCountsInFullWhenItIsHeardAgain() throws Exception {
    Subtask task = dividedBetweenTwo(BUDGET + "\nwindow: 24m");
    task.pass(ofSeconds(1200));
    task.update("p", "a", 100);
    task.pass(PERIOD);
    assertThat(sizes(task.takeOne())).containsEntry("a", 1000L);

    task.update("p", "b", 300);
    task.pass(PERIOD);

    assertThat(task.takeOne().missRatio()).isEqualTo(0.25);
  }

  @Test
  void aLargePoolRestsBetweenDivisionsButNotAtTheEndOfTheInput() throws Exception {
    Subtask task = new Subtask(BUDGET, null);
    for (int member = 0; member < 500; member++) {
      task.update("p", "v" + member, 1);
    }
    task.pass(PERIOD);
    task.takeOne();

    // At 3 ms a member, the rest is 1.5 s.
    task.update("p", "v7", 2);
    task.pass(ofSeconds(1));
    assertThat(task.take()).isEmpty();
    task.pass(PERIOD);
    assertThat(sizes(task.takeOne())).containsEntry("v7", 1000L);

    task.update("p", "v8", 3);
    task.harness.getOperator().finish();
    assertThat(sizes(task.takeOne())).containsEntry("v8", 1000L);
  }

  @Test
  void aRestoreUnderANewBudgetDividesAgainWithoutAnUpdate() throws Exception {
    Subtask task = new Subtask("pool-budget: {p: 1500}", dividedBetweenTwo(BUDGET).checkpoint());

    task.pass(PERIOD);

    assertThat(sizes(task.takeOne())).containsOnly(entry("a", 500L), entry("b", 1000L));
  }

  @Test
  void aTombstoneThatWasDueAtTheCheckpointIsSentAfterTheRestore() throws Exception {
    Subtask first = dividedBetweenTwo(BUDGET);
    first.leave("p", "a");
    first.leave("p", "b");
    Subtask task = new Subtask(BUDGET, first.checkpoint());

    task.pass(PERIOD);

    assertThat(task.take()).containsOnlyKeys("p").containsEntry("p", null);
  }

  @Test
  void afterRescalingEachDivisionThatWasDueIsMadeByOneSubtask() throws Exception {
    List<String> pools = IntStream.range(0, 8).mapToObj(i -> "pool-" + i).toList();
    Subtask first = new Subtask("", null);
    for (String pool : pools) {
      first.update(pool, "a", 100);
      first.update(pool, "b", 300);
    }
    OperatorSubtaskState all = first.checkpoint();

    List<Allocation> published = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      OperatorSubtaskState share =
          AbstractStreamOperatorTestHarness.repartitionOperatorState(all, KEY_GROUPS, 1, 2, i);
      Subtask task = new Subtask("", share, i, 2);
      task.pass(PERIOD);
      published.addAll(task.take().values());
    }

    assertThat(published).extracting(Allocation::pool).containsExactlyInAnyOrderElementsOf(pools);
    assertThat(published).allMatch(pool -> sizes(pool).equals(Map.of("a", 200L, "b", 1000L)));
  }

  /** Pool {@code p} has been divided between {@code a} and the three times busier {@code b}. */
  private static Subtask dividedBetweenTwo(String yaml) throws Exception {
    Subtask task = new Subtask(yaml, null);
    task.update("p", "a", 100);
    task.update("p", "b", 300);
    task.pass(PERIOD);
    task.takeOne();
    return task;
  }

  private static Map<String, Long> sizes(Allocation allocation) {
    return allocation.volumes().stream()
        .collect(Collectors.toMap(Allocation.Share::volume, Allocation.Share::sizeBytes));
  }

  /** One subtask on Flink's test harness, with a clock that tests move. */
  private static final class Subtask {
    final KeyedOneInputStreamOperatorTestHarness<String, PoolUpdate, Outgoing> harness;

    Subtask(String yaml, @Nullable OperatorSubtaskState state) throws Exception {
      this(yaml, state, 0, 1);
    }

    Subtask(String yaml, @Nullable OperatorSubtaskState state, int index, int parallelism)
        throws Exception {
      harness =
          new KeyedOneInputStreamOperatorTestHarness<>(
              new PoolOperator(ConfigFile.parse(yaml, "test")),
              PoolUpdate::pool,
              Types.STRING,
              KEY_GROUPS,
              parallelism,
              index);
      harness.setup(Outgoing.TYPE.createSerializer(new SerializerConfigImpl()));
      harness.setProcessingTime(0);
      harness.initializeState(state);
      harness.open();
    }

    /** Reports a member whose real cache has 600 bytes. */
    void update(String pool, String volume, long references) throws Exception {
      PoolMember member =
          new PoolMember(
              volume,
              pool,
              Instant.EPOCH,
              references,
              new VolumeSettings(600L, "lru", null, pool, 1, 0),
              1,
              Streams.curve("lru", 1000, 0),
              0);
      harness.processElement(new StreamRecord<>(new PoolUpdate(pool, volume, member)));
    }

    void leave(String pool, String volume) throws Exception {
      harness.processElement(new StreamRecord<>(new PoolUpdate(pool, volume, null)));
    }

    void pass(Duration time) throws Exception {
      for (long left = time.dividedBy(PERIOD); left > 0; left--) {
        harness.setProcessingTime(harness.getProcessingTime() + PERIOD.toMillis());
      }
    }

    OperatorSubtaskState checkpoint() throws Exception {
      return harness.snapshot(1, harness.getProcessingTime());
    }

    /** By pool, its one message since the output was last taken; null for a tombstone. */
    Map<String, Allocation> take() throws IOException {
      Map<String, Allocation> pools = new TreeMap<>();
      for (Outgoing record : harness.extractOutputValues()) {
        String pool = new String(record.key(), UTF_8);
        assertThat(pools).doesNotContainKey(pool);
        pools.put(
            pool, record.value() == null ? null : Json.read(record.value(), Allocation.class));
      }
      harness.getOutput().clear();
      return pools;
    }

    Allocation takeOne() throws IOException {
      Map<String, Allocation> pools = take();
      assertThat(pools).containsOnlyKeys("p");
      return pools.get("p");
    }
  }
}
