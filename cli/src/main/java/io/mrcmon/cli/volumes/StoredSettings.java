package io.mrcmon.cli.volumes;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.message.Json;
import io.mrcmon.job.KafkaInitialSettings;
import io.mrcmon.operators.flow.SettingsChange;
import java.io.IOException;
import java.util.SortedMap;
import java.util.TreeMap;

/** Reads the volumes topic as the job does. */
final class StoredSettings {
  private StoredSettings() {}

  /** Each volume's last valid record, unless a tombstone follows it. */
  static SortedMap<String, ObjectNode> read(Configuration config)
      throws IOException, InterruptedException {
    SortedMap<String, ObjectNode> records = new TreeMap<>();
    for (SettingsChange change : new KafkaInitialSettings(config).read()) {
      byte[] json = change.json();
      if (json == null) {
        records.remove(change.volume());
      } else {
        records.put(change.volume(), Json.read(json, ObjectNode.class));
      }
    }
    return records;
  }
}
