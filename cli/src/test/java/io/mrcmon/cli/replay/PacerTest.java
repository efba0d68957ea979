package io.mrcmon.cli.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PacerTest {
  private final List<String> sent = new ArrayList<>();
  private long nowNanos = 5;

  private final Pacer.Timer timer =
      new Pacer.Timer() {
        @Override
        public long nanos() {
          return nowNanos;
        }

        @Override
        public void sleep(long nanos) {
          nowNanos += nanos;
        }
      };

  private final Pacer pacer =
      new Pacer(
          2,
          timer,
          batch -> sent.add(batch.volume() + " x" + batch.size() + " at " + nowNanos / 1_000_000));

  @Test
  void requestsGoWhenTheyAreDueGatheredByVolume() {
    accept("a", 100_000);
    accept("b", 100_001);
    accept("a", 100_002, 102_000, 106_000);
    pacer.flush();

    assertThat(sent).containsExactly("a x2 at 0", "b x1 at 0", "a x1 at 1000", "a x1 at 3000");
  }

  @Test
  void wildAndBackwardTimesAreNotWaitedFor() {
    accept("a", 0, 1_266_874_889_000L, 1000, 500, 3000);
    pacer.flush();

    assertThat(sent).containsExactly("a x4 at 0", "a x1 at 1000");
  }

  @Test
  void aShiftPutsTheFirstTimeAtNowAndLeavesUntimedRequests() {
    RequestBatch batch = new RequestBatch("a", 3);
    for (long time : new long[] {RequestBatch.NO_TIME, 10, 15}) {
      batch.add(time, Op.READ, 0, 1);
    }

    new TimeShift(() -> 1000, shifted -> sent.add("shifted")).accept(batch);

    assertThat(batch.timesMicros()).containsExactly(RequestBatch.NO_TIME, 1000, 1005);
    assertThat(sent).hasSize(1);
  }

  private void accept(String volume, long... millis) {
    RequestBatch batch = new RequestBatch(volume, 0);
    for (long time : millis) {
      batch.add(time * 1000, Op.READ, 0, 1);
    }
    pacer.accept(batch);
  }
}
