package io.mrcmon.core.requests;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EventClockTest {
  private static final long SECOND = 1_000_000;
  private static final long NOW = 1_766_188_800L * SECOND;
  private static final long YEAR = 365 * 86_400 * SECOND;
  private static final long NONE = RequestBatch.NO_TIME;

  private final EventClock clock = new EventClock();

  private long[] read(long... times) {
    return Arrays.stream(times).map(clock::advance).toArray();
  }

  private void settle() {
    LongStream.rangeClosed(-100, 0).forEach(i -> clock.advance(NOW + i));
  }

  @Test
  void standsStillForLateAndMissingTimes() {
    assertThat(read(NONE, NONE, 5 * SECOND, 2 * SECOND, NONE, Long.MAX_VALUE, 6 * SECOND))
        .containsExactly(NONE, NONE, 5 * SECOND, 5 * SECOND, 5 * SECOND, 5 * SECOND, 6 * SECOND);
  }

  @Test
  void followsTheLongGapsOfASparseVolumeAtOnce() {
    long[] times = LongStream.range(0, 9).map(i -> NOW + i * i * 86_400 * SECOND).toArray();
    assertThat(read(times)).containsExactly(times);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, NOW + YEAR, NOW - YEAR, Long.MAX_VALUE - 200, Long.MIN_VALUE + 1})
  void ignoresARunOfWildTimes(long wild) {
    settle();
    assertThat(read(LongStream.range(0, 200).map(i -> wild + i).toArray())).containsOnly(NOW);
    assertThat(clock.advance(NOW + 1)).isEqualTo(NOW + 1);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, NOW + YEAR})
  void leavesAWildFirstTimeAfterTwoRequests(long wild) {
    assertThat(read(wild, NOW, NOW + 1, NOW + 2)).containsExactly(wild, wild, NOW + 1, NOW + 2);
  }

  @Test
  void returnsFromAWrongTimeThatWasNearEnoughToTrust() {
    settle();
    long wrong = NOW + 3600 * SECOND;
    assertThat(read(wrong, NOW + SECOND, NOW + 2 * SECOND, NOW + 3 * SECOND))
        .containsExactly(wrong, wrong, wrong, NOW + 3 * SECOND);
  }

  @ParameterizedTest
  @ValueSource(longs = {NOW + YEAR, NOW - YEAR})
  void followsAClockThatWasSetEvenIfItThenStandsStill(long set) {
    settle();
    assertThat(read(LongStream.generate(() -> set).limit(1024).toArray())).endsWith(NOW, set);
  }

  @Test
  void isTheSameWhenRestoredBeforeEveryRequest() {
    SplittableRandom random = new SplittableRandom(1);
    long[] bases = {NOW, NOW, NOW + YEAR, 0};
    EventClock restored = new EventClock();
    long base = NOW;
    for (int i = 0; i < 5000; i++) {
      StateWriter out = new StateWriter();
      restored.save(out);
      restored = new EventClock();
      restored.restore(new StateReader(out.toByteArray()));
      base = random.nextInt(4) == 0 ? bases[random.nextInt(bases.length)] : base;
      long time = i < 3 || random.nextInt(9) == 0 ? NONE : base + i * SECOND / 3;
      assertThat(restored.advance(time)).isEqualTo(clock.advance(time));
    }
  }
}
