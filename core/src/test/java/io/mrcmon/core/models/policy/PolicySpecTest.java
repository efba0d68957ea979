package io.mrcmon.core.models.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PolicySpecTest {
  @Test
  void theSameParametersAreEqualHoweverWritten() {
    assertThat(PolicySpec.parse("LIRS:f=2.0"))
        .isEqualTo(PolicySpec.parse("lirs"))
        .hasToString("lirs:f=2.0");
    assertThat(PolicySpec.parse("lirs:f=1.5")).isNotEqualTo(PolicySpec.parse("lirs"));
  }

  @Test
  void tuningTriesThePapersValuesAndKeepsTheOtherParameters() {
    assertThat(PolicySpec.parse("lirs:hir=0.02").candidates())
        .map(PolicySpec::label)
        .containsExactly(
            "lirs:f=1.1:hir=0.02",
            "lirs:f=1.5:hir=0.02",
            "lirs:f=2.5:hir=0.02",
            "lirs:f=3:hir=0.02");
    assertThat(PolicySpec.parse("2q").candidates())
        .hasSize(7)
        .endsWith(PolicySpec.parse("2q:kout=3"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "mru|is not a policy; there are lru, fifo",
        "lru:f=2|lru takes no parameters",
        "lirs:g=2|lirs takes f=N, hir=N",
        "lirs:f|lirs takes f=N",
        "lirs:f=0.5|f must be a number from 1 to 16",
        "lirs:f=NaN|f must be a number",
        "clock:bits=1.5|bits must be a whole number"
      })
  void aMistakeIsNamed(String text, String message) {
    assertThatThrownBy(() -> PolicySpec.parse(text)).hasMessageContaining(message);
  }
}
