package io.mrcmon.agent.send;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.agent.cache.FoundCache;
import io.mrcmon.core.models.real.spec.RealCache;
import io.mrcmon.core.models.real.spec.RealCacheSpec;
import io.mrcmon.formats.message.AgentFields;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

class SettingsUpdateTest {
  private static final FoundCache FOUND =
      new FoundCache(RealCache.BCACHE, RealCacheSpec.parse("bcache"), 1 << 30, 0, 0, null);
  private static final String OWN = "{'size_bytes':536870912,'policy':'bcache:cutoff=0'}";

  @Test
  void absentFieldsAreFilledAndOthersKept() {
    assertThat(written(update("{'pool':'gold'}", null, FOUND)))
        .isEqualTo("{'pool':'gold','size_bytes':1073741824,'policy':'bcache'}");
  }

  @Test
  void onlyWhatTheAgentWroteIsUpdated() {
    SettingsUpdate update = update("{'size_bytes':'2GiB','policy':'bcache:cutoff=0'}", OWN, FOUND);

    assertThat(written(update)).isEqualTo("{'size_bytes':'2GiB','policy':'bcache'}");
    assertThat(update.notes())
        .singleElement()
        .asString()
        .contains("size is 1GiB", "someone set 2GiB");
  }

  @Test
  void aRecordThatIsRightIsNotWrittenAgain() {
    String right = "{'policy':'bcache','size_bytes':1073741824}";

    assertThat(update(right, right, FOUND)).isEqualTo(new SettingsUpdate(null, List.of()));
  }

  @Test
  void aRecordWithoutTheHeaderIsAPersons() {
    assertThat(update(OWN, null, FOUND).record()).isNull();
  }

  @Test
  void aCacheThatIsGoneTakesItsFieldsAlong() {
    assertThat(written(update("{'weight':2," + OWN.substring(1), OWN, null)))
        .isEqualTo("{'weight':2}");
  }

  @Test
  void aPersonsMistakeIsLeftForThemToMend() {
    SettingsUpdate update = update("{'sise':1}", null, FOUND);

    assertThat(update.record()).isNull();
    assertThat(update.notes()).singleElement().asString().contains("'sise' is not a setting");
  }

  private static SettingsUpdate update(String value, String header, FoundCache found) {
    ConsumerRecord<byte[], byte[]> stored = new ConsumerRecord<>("t", 0, 0, json("v"), json(value));
    if (header != null) {
      stored.headers().add(AgentFields.HEADER, json(header));
    }
    return SettingsUpdate.of("t", "v", stored, found);
  }

  private static byte[] json(String text) {
    return text.replace('\'', '"').getBytes(StandardCharsets.UTF_8);
  }

  private static String written(SettingsUpdate update) {
    return new String(update.record().value(), StandardCharsets.UTF_8).replace('"', '\'');
  }
}
