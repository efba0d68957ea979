package io.mrcmon.server.follow;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.mrcmon.formats.message.Json;
import io.mrcmon.server.testing.SampleMessages;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PackedTuningTest {
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theMessageComesBackAsItWasFirstRead(boolean zstd) throws IOException {
    // The reader fills in the advice that the second lacks.
    for (ObjectNode message :
        List.<ObjectNode>of(
            SampleMessages.withRealCache(SampleMessages.AWKWARD),
            SampleMessages.message("a").without("advice"))) {
      byte[] json = Json.write(message);

      assertThat(new PackedTuning(json, zstd).get()).isEqualTo(MessageReader.tuning(json));
    }
  }
}
