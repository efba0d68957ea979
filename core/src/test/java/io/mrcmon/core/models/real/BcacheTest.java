package io.mrcmon.core.models.real;

import static io.mrcmon.core.models.real.CacheRig.KIB;
import static io.mrcmon.core.models.real.CacheRig.MIB;
import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.core.models.real.spec.RealCacheSpec;
import io.mrcmon.core.requests.Op;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class BcacheTest {
  private static CacheRig rig(String knobs) {
    return new CacheRig("bcache:bucket=16KiB" + knobs, 16 * MIB);
  }

  @Test
  void aPartialHitIsAMissThatFetchesTheRestAndStoresOnlyTheFirstGap() {
    CacheRig rig = rig("").write(4 * KIB, 4 * KIB);

    assertThat(rig.read(0, 12 * KIB)).isFalse();
    assertThat(rig.load().slowReadBytes()).isEqualTo(8 * KIB);
    assertThat(rig.read(0, 8 * KIB)).isTrue();
    assertThat(rig.read(8 * KIB, 4 * KIB)).isFalse();
  }

  @Test
  void aStreamIsStoredOnlyUntilItReachesTheCutoff() {
    CacheRig rig = rig(":cutoff=1MiB").sweep(Op.READ, 0, 4 * MIB, 64 * KIB).pass(10);

    assertThat(rig.read(MIB - 128 * KIB, 64 * KIB)).isTrue();
    assertThat(rig.read(MIB, 4 * KIB)).isFalse();
    assertThat(rig(":cutoff=0").sweep(Op.READ, 0, 4 * MIB, 64 * KIB).read(3 * MIB, 4 * KIB))
        .isTrue();
  }

  @Test
  void aWriteThatBypassesOrADiscardRemovesOnlyItsOwnSectors() {
    CacheRig rig = rig(":mode=writearound");
    rig.read(0, 64 * KIB);
    rig.write(8 * KIB, 4 * KIB).send(Op.DISCARD, 32 * KIB, 1L << 50);

    assertThat(rig.read(0, 8 * KIB)).isTrue();
    assertThat(rig.read(12 * KIB, 20 * KIB)).isTrue();
    assertThat(rig.read(8 * KIB, 512)).isFalse();
    assertThat(rig.read(32 * KIB, 512)).isFalse();
  }

  @Test
  void lruKeepsABucketThatIsReadAndFifoDoesNot() {
    for (String policy : List.of("lru", "fifo")) {
      CacheRig rig = rig(":cutoff=0:policy=" + policy).write(0, 16 * KIB);
      boolean alwaysHit = true;
      for (long offset = MIB; offset < 33 * MIB; offset += MIB) {
        rig.sweep(Op.WRITE, offset, offset + MIB, 64 * KIB);
        alwaysHit &= rig.read(0, 4 * KIB);
      }
      assertThat(alwaysHit).as(policy).isEqualTo(policy.equals("lru"));
    }
  }

  @Test
  void theRandomPolicyEvictsBeforeTheCacheIsFull() {
    CacheRig rig = rig(":cutoff=0:policy=random").sweep(Op.WRITE, 0, 4 * MIB, 16 * KIB);
    rig.cache.follow(RealCacheSpec.parse("bcache:bucket=16KiB:cutoff=0"));

    // 256 buckets of data and 85 of tables were drawn among 1,000, so about a sixth of the data is
    // gone.
    assertThat(rig.sweep(Op.READ, 0, 4 * MIB, 16 * KIB).cache.misses()).isBetween(25L, 55L);
  }

  @Test
  void theTableOfPrioritiesAddsAThirdToTheWritesOfAThousandBuckets() {
    assertThat(rig("").write(0, 48 * KIB).load().fastWriteBytes()).isEqualTo(64 * KIB);
  }

  @Test
  void writeBackAbsorbsRewritesAndFlushesWhenIdle() {
    CacheRig rig = rig(":mode=writeback");
    for (int rewrite = 0; rewrite < 50; rewrite++) {
      rig.write(0, 4 * KIB);
    }
    assertThat(rig.load().slowWriteBytes()).isZero();
    assertThat(rig.pass(31).read(0, 4 * KIB)).isTrue();
    assertThat(rig.load().slowWriteBytes()).isEqualTo(4 * KIB);
  }

  @Test
  void writeBackWritesThroughOnceMostBucketsAreDirty() {
    CacheRig rig = rig(":mode=writeback:cutoff=0").sweep(Op.WRITE, 0, 32 * MIB, 16 * KIB);

    // At most 70% of the 16 MiB stays dirty.
    assertThat(rig.load().slowWriteBytes()).isBetween(32 * MIB - 16 * MIB * 7 / 10, 26 * MIB);
    assertThat(rig.read(0, 4 * KIB)).as("dirty data is never evicted").isTrue();
  }

  /**
   * While nothing is evicted, the cache holds exactly the sectors that were written and not
   * discarded.
   */
  @Property(seed = "7", tries = 30)
  void theIndexAgreesWithASetOfSectors(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    CacheRig rig = new CacheRig("bcache:cutoff=0", 1024 * MIB);
    BitSet cached = new BitSet();
    for (int i = 0; i < 400; i++) {
      int from = random.nextInt(1500);
      int to = from + 1 + random.nextInt(random.nextBoolean() ? 8 : 300);
      int kind = random.nextInt(3);
      if (kind < 2) {
        rig.send(kind == 0 ? Op.WRITE : Op.DISCARD, 512L * from, 512L * (to - from));
        cached.set(from, to, kind == 0);
      } else {
        int gap = cached.nextClearBit(from);
        assertThat(rig.read(512L * from, 512L * (to - from))).isEqualTo(gap >= to);
        int next = cached.nextSetBit(gap);
        cached.set(Math.min(gap, to), next < 0 ? to : Math.min(next, to));
      }
    }
  }
}
