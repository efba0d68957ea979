package io.mrcmon.core.support.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnitsTest {
  @ParameterizedTest
  @CsvSource({
    "4096,4096",
    "64MiB,67108864",
    "1.5GiB,1610612736",
    "4k,4096",
    "2 GB,2000000000",
    "512B,512"
  })
  void sizesAreRead(String text, long bytes) {
    assertThat(Sizes.parse(text)).isEqualTo(bytes);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-1", "1,5GiB", "1e9", "9EiB", "GiB"})
  void otherTextIsNoSize(String text) {
    assertThatThrownBy(() -> Sizes.parse(text)).hasMessageContaining("'" + text + "'");
  }

  @ParameterizedTest
  @CsvSource({
    "0,0 B",
    "1000,1000 B",
    "1048575,1 MiB",
    "1610612736,1.5 GiB",
    "107374182400,100 GiB"
  })
  void sizesAreWrittenToThreeDigits(long bytes, String text) {
    assertThat(Sizes.format(bytes)).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource({
    "500ms,500000",
    "1m,60000000",
    "1h30m,5400000000",
    "-6h,-21600000000",
    "7d,604800000000"
  })
  void durationsAreReadAndWritten(String text, long micros) {
    assertThat(Durations.parseMicros(text)).isEqualTo(micros);
    assertThat(Durations.formatMicros(micros)).isEqualTo(text);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "60", "1x", "1h 30", "99999999d"})
  void otherTextIsNoDuration(String text) {
    assertThatThrownBy(() -> Durations.parseMicros(text)).hasMessageContaining("'" + text + "'");
  }
}
