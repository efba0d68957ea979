package io.mrcmon.formats.message;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.core.curves.Curve;
import io.mrcmon.core.curves.CurveKind;
import io.mrcmon.testing.Streams;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CurveJsonTest {
  @ParameterizedTest
  @CsvSource({
    "lirs:f=1.5,POLICY",
    "opt,POLICY",
    "lru:block=4KiB,OTHER_BLOCK_SIZE",
    "ubm,PATTERN_POLICY",
    "osl:by=pc,LEASE_BOUND",
    "counter-stack,COUNTER_STACK",
    "from-a-later-release,UNKNOWN"
  })
  void aCurveGetsItsKindBackThoughTheMessageHasNone(String label, CurveKind kind)
      throws IOException {
    Curve curve = Streams.curve(label, 100, 0.5).withKind(kind);
    assertThat(Json.text(curve)).doesNotContain("kind");
    assertThat(Json.read(Json.write(curve), Curve.class)).isEqualTo(curve);
  }
}
