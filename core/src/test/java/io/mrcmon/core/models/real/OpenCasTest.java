package io.mrcmon.core.models.real;

import static io.mrcmon.core.models.real.CacheRig.KIB;
import static io.mrcmon.core.models.real.CacheRig.MIB;
import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.core.models.real.spec.RealCacheSpec;
import io.mrcmon.core.requests.Op;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OpenCasTest {
  @Test
  void onlyTheSectorsAskedForAreValidAndAPartialHitRereadsAll() {
    CacheRig rig = new CacheRig("open-cas:line=64KiB", 64 * MIB);
    rig.read(0, 40 * KIB);

    assertThat(rig.read(31 * KIB, 2 * KIB)).isTrue();
    assertThat(rig.read(0, 41 * KIB)).isFalse();
    assertThat(rig.load().slowReadBytes()).isEqualTo(81 * KIB);
  }

  @Test
  void aSequentialReadMissesEvenIfItIsCached() {
    CacheRig rig =
        new CacheRig("open-cas:cutoff=never", 64 * MIB).sweep(Op.WRITE, 0, 4 * MIB, 64 * KIB);
    rig.cache.follow(RealCacheSpec.parse("open-cas:cutoff=always"));
    rig.sweep(Op.READ, 0, 4 * MIB, 64 * KIB);

    // The sixteenth request reaches the threshold of 1 MiB.
    assertThat(rig.cache.misses()).isEqualTo(64 - 15);
  }

  @Test
  void theDefaultCutoffActsOnlyOnceTheCacheIsFull() {
    CacheRig rig = new CacheRig("open-cas", 16 * MIB).sweep(Op.READ, 0, 64 * MIB, 64 * KIB);

    // It is full with 2 MiB free, and a stream that it has lost track of needs up to 1 MiB more.
    assertThat(rig.load().fastWriteBytes()).isBetween(14 * MIB - 64 * KIB, 15 * MIB);
    assertThat(rig.read(4 * MIB, 4 * KIB)).isTrue();
  }

  @Test
  void nhitAdmitsTheThirdRequestOnceTheCacheIsMostlyFull() {
    CacheRig rig =
        new CacheRig("open-cas:cutoff=never:promotion=nhit", 16 * MIB)
            .sweep(Op.READ, 0, 16 * MIB, 64 * KIB);

    assertThat(Stream.generate(() -> rig.read(64 * MIB, 4 * KIB)).limit(4))
        .containsExactly(false, false, false, true);
  }

  @Test
  void writeAroundUpdatesWhatIsCachedAndDropsWhatIsPartlySo() {
    CacheRig rig = new CacheRig("open-cas:mode=wa", 16 * MIB);
    rig.read(0, 8 * KIB);

    assertThat(rig.write(0, 4 * KIB).read(0, 8 * KIB)).isTrue();
    assertThat(rig.write(4 * KIB, 8 * KIB).read(0, 4 * KIB)).isTrue();
    assertThat(rig.read(4 * KIB, 4 * KIB)).isFalse();
  }

  @Test
  void dirtyLinesAreNeverEvictedAndAreCleanedWhenIdle() {
    CacheRig rig =
        new CacheRig("open-cas:mode=wb:cutoff=never", 4 * MIB)
            .sweep(Op.WRITE, 0, 4 * MIB, 64 * KIB);
    assertThat(rig.load().slowWriteBytes()).isZero();

    // The write goes past the cache, and 32 lines are cleaned for the next.
    assertThat(rig.write(8 * MIB, 4 * KIB).load().slowWriteBytes()).isEqualTo(33 * 4 * KIB);
    assertThat(rig.pass(150).read(MIB, 4 * KIB)).isTrue();
    assertThat(rig.load().slowWriteBytes()).isEqualTo(4 * MIB + 4 * KIB);
  }

  @Test
  void aDiscardOfAnyLengthFreesItsLines() {
    CacheRig rig =
        new CacheRig("open-cas", 16 * MIB)
            .sweep(Op.WRITE, 0, MIB, 64 * KIB)
            .send(Op.DISCARD, 6 * KIB, 1L << 50);

    assertThat(rig.read(0, 6 * KIB)).isTrue();
    assertThat(rig.read(6 * KIB, 512)).isFalse();
    assertThat(rig.read(512 * KIB, 4 * KIB)).isFalse();
  }

  @Test
  void aNewLineSizeEmptiesTheCacheAndKeepsTheCounts() {
    CacheRig rig = new CacheRig("open-cas", 16 * MIB);
    rig.read(0, 4 * KIB);
    rig.cache.follow(RealCacheSpec.parse("open-cas:line=8KiB"));

    assertThat(rig.read(0, 4 * KIB)).isFalse();
    assertThat(rig.cache.misses()).isEqualTo(2);
  }
}
