package io.mrcmon.core.curves;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class DoubtGradesTest {
  @Test
  void doubtsStayWithinAnEighthAndRoundingTwiceChangesNothing() {
    SplittableRandom random = new SplittableRandom(1);
    for (int run = 0; run < 500; run++) {
      double references = 1 + random.nextInt(1_000_000);
      double[] doubts = random.doubles(20, -11, 0).map(x -> Math.exp(x) * references).toArray();
      doubts[random.nextInt(20)] = 0;

      double[] once = DoubtGrades.of(doubts, references).doubts(references);

      for (int i = 0; i < doubts.length; i++) {
        assertThat(once[i]).isCloseTo(doubts[i], withinPercentage(12.6));
      }
      assertThat(DoubtGrades.of(once, references).doubts(references)).isEqualTo(once);
    }
  }
}
