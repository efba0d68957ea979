package io.mrcmon.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HostGuardTest {
  @ParameterizedTest
  @CsvSource({
    "localhost:9400, true",
    "LocalHost, true",
    "127.0.0.1:9400, true",
    "'[::1]:9400', true",
    "cache.example:9400, true",
    "other.example:9400, false",
    "localhost.other.example, false",
    "127.0.0.1.other.example, false",
    "'', false"
  })
  void onLoopbackOnlyKnownNamesAndAddressesPass(String header, boolean admitted) {
    assertThat(new HostGuard("127.0.0.1", true, List.of("cache.example")).admits(header))
        .isEqualTo(admitted);
  }

  @Test
  void elsewhereAnyNamePassesUnlessSomeAreListed() {
    assertThat(new HostGuard("0.0.0.0", false, List.of()).admits("serve:9400")).isTrue();
    assertThat(new HostGuard("0.0.0.0", false, List.of("cache.example")).admits("serve")).isFalse();
  }
}
