package io.mrcmon.core.curves;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class DifferencesTest {
  @Test
  void valuesComeBackWhateverTheirNumberAndSpread() {
    SplittableRandom random = new SplittableRandom(1);
    for (int count = 0; count < 200; count++) {
      long[] values = random.longs(count, -count, count + 1).toArray();
      StateWriter out = new StateWriter();
      Differences.writeSmall(out, values);
      Differences.write(out, values);
      StateReader in = new StateReader(out.toByteArray());

      assertThat(Differences.readSmall(in, count)).isEqualTo(values);
      assertThat(Differences.read(in, count)).isEqualTo(values);
    }
  }

  @Test
  void twoSmallDifferencesShareAByte() {
    StateWriter out = new StateWriter();
    Differences.writeSmall(out, new long[] {7, 14, 7, 0});
    assertThat(out.toByteArray()).hasSize(2);
  }
}
