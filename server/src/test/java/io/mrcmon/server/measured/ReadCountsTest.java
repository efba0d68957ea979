package io.mrcmon.server.measured;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ReadCountsTest {
  private static final long KEPT_MILLIS = 75 * 60_000;

  @Test
  void theLast75MinutesAreFoundAsInAPlainList() {
    SplittableRandom random = new SplittableRandom(1);
    ReadCounts counts = new ReadCounts();
    List<ReadCounts.Total> all = new ArrayList<>();
    long now = 0;
    for (int i = 0; i < 1500; i++) {
      now += i % 700 == 699 ? KEPT_MILLIS - 5000 : 10_000 + random.nextInt(5000);
      all.add(new ReadCounts.Total(now, (1L << 40) + i * 1000L, random.nextInt(1000)));
      counts.add(all.get(i));
      long keptFrom = now - KEPT_MILLIS;
      List<ReadCounts.Total> kept =
          all.stream().filter(total -> total.millis() >= keptFrom).toList();

      for (long at :
          new long[] {
            all.get(random.nextInt(Math.max(0, i - 450), i + 1)).millis(),
            now - random.nextLong(KEPT_MILLIS),
            now + 1
          }) {
        assertThat(counts.firstFrom(at))
            .isEqualTo(kept.stream().filter(total -> total.millis() >= at).findFirst());
        assertThat(counts.lastUpTo(at))
            .isEqualTo(kept.stream().filter(total -> total.millis() <= at).reduce((a, b) -> b));
      }
    }
  }
}
