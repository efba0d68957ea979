package io.mrcmon.agent.cache;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.core.models.real.spec.RealCacheSpec;
import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.message.AgentReport;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class CacheMeterTest {
  private static final Instant START = Instant.ofEpochSecond(1_800_000_000);

  private final ReadBursts bursts = new ReadBursts();
  private final CacheMeter meter = new CacheMeter(bursts, START);

  @Test
  void aWrapIsCountedThrough() {
    read("dm-cache", (1L << 32) - 10, 50, 0);

    AgentReport.Cache totals = read("dm-cache", 20, 60, 10);

    assertThat(List.of(totals.reads(), totals.readMisses())).containsExactly(40L, 10L);
    assertThat(totals.steadySince()).isEqualTo(START);
  }

  @Test
  void aResetAddsNothingAndStartsANewPeriod() {
    read("dm-cache", 1000, 500, 0);
    read("dm-cache", 1100, 600, 10);
    read("dm-cache", 5, 5, 20);

    AgentReport.Cache totals = read("dm-cache", 15, 6, 30);

    assertThat(List.of(totals.reads(), totals.readMisses())).containsExactly(211L, 101L);
    assertThat(totals.steadySince()).isEqualTo(START.plusSeconds(20));
    assertThat(totals.disturbance()).contains("reset");
  }

  @Test
  void bcacheIsDoubtedOnlyAboveItsLimit() {
    readFor20Seconds(4700, 0);
    assertThat(read("bcache", 0, 0, 20).disturbance()).isNull();

    readFor20Seconds(4900, 20);
    AgentReport.Cache totals = read("bcache", 0, 0, 40);

    assertThat(totals.disturbance()).contains("4,800 reads a second");
    assertThat(totals.steadySince()).isBetween(START.plusSeconds(53), START.plusSeconds(55));
  }

  @Test
  void otherCachesCountAtAnySpeed() {
    readFor20Seconds(9000, 0);

    assertThat(read("dm-cache", 0, 0, 20).disturbance()).isNull();
  }

  private void readFor20Seconds(int perSecond, int fromSecond) {
    RequestBatch batch = new RequestBatch("v", 0);
    for (long i = 0; i < 20L * perSecond; i++) {
      batch.add(
          (START.getEpochSecond() + fromSecond) * 1_000_000 + i * 1_000_000 / perSecond,
          Op.READ,
          0,
          512);
    }
    bursts.add(batch);
  }

  private AgentReport.Cache read(String policy, long hits, long misses, int second) {
    RealCacheSpec spec = RealCacheSpec.parse(policy);
    return meter.read(
        new FoundCache(spec.cache(), spec, 1 << 30, hits, misses, null), START.plusSeconds(second));
  }
}
