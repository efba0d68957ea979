package io.mrcmon.core.requests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;

class EpochCutterTest {
  private static final long SECOND = 1_000_000;

  private final RequestBatch batch = new RequestBatch("v", 4);

  /** The blocks in order, with a bar at each epoch's end and discards in brackets. */
  private String cut(Splitter splitter, long epochReferences) {
    StringJoiner seen = new StringJoiner(" ");
    new EpochCutter(splitter, epochReferences, 60 * SECOND)
        .accept(
            batch,
            new References(),
            new ReferenceSink() {
              @Override
              public void add(References run) {
                Arrays.stream(run.blocks, 0, run.size).forEach(block -> seen.add("" + block));
              }

              @Override
              public void discard(Discard discard) {
                seen.add("[" + discard.first() + "-" + discard.last() + "]");
              }

              @Override
              public void endEpoch() {
                seen.add("|");
              }
            });
    return seen.toString();
  }

  private String cut(long epochReferences) {
    return cut(new Splitter(4096, false, false, 0), epochReferences);
  }

  @Test
  void aRequestReferencesEachBlockThatItTouches() {
    batch.add(0, Op.READ, 4095, 2);
    batch.add(0, Op.WRITE, 8192, 4096);
    batch.add(0, Op.READ, 40_960, 0);
    batch.add(0, Op.FLUSH, 0, 4096);
    batch.add(0, Op.DISCARD, 0, 4096);
    batch.add(0, Op.READ, -7, RequestBatch.ONE_BLOCK);
    assertThat(cut(100)).isEqualTo("0 1 2 -7");
    assertThat(cut(new Splitter(3000, true, false, 0), 100)).isEqualTo("1 -7");
  }

  @Test
  void aRequestMayEndBeyondTwoToThe63() {
    batch.add(0, Op.READ, Long.MAX_VALUE, 2);
    assertThat(cut(100)).isEqualTo(((1L << 51) - 1) + " " + (1L << 51));
  }

  @Test
  void aDiscardCoversOnlyWholeBlocks() {
    batch.add(0, Op.DISCARD, 100, 3 * 4096);
    batch.add(0, Op.DISCARD, 100, 4096);
    assertThat(cut(new Splitter(4096, false, true, 0), 100)).isEqualTo("[1-2]");
  }

  @Test
  void anEpochEndsByCountEvenWithinARequest() {
    batch.add(RequestBatch.NO_TIME, Op.READ, 0, 6 * 4096);
    assertThat(cut(3)).isEqualTo("0 1 2 | 3 4 5 |");
  }

  @Test
  void anEpochEndsByTimeAndIdleTimeMakesNone() {
    long[] seconds = {100, 159, 160, 9000, 9001};
    for (int i = 0; i < seconds.length; i++) {
      batch.add(seconds[i] * SECOND, Op.READ, i, RequestBatch.ONE_BLOCK);
    }
    assertThat(cut(100)).isEqualTo("0 1 | 2 | 3 4");
  }

  @Test
  void oneWildTimeNeitherEndsAnEpochNorFreezesTheClock() {
    long[] seconds = {1, 2, 3, 4, 1_266_874_889, 5, 70};
    for (int i = 0; i < seconds.length; i++) {
      batch.add(seconds[i] * SECOND, Op.READ, i, RequestBatch.ONE_BLOCK);
    }
    assertThat(cut(100)).isEqualTo("0 1 2 3 4 5 | 6");
  }
}
