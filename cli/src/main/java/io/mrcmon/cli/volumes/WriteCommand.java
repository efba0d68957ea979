package io.mrcmon.cli.volumes;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.mrcmon.cli.command.Command;
import io.mrcmon.cli.command.Invocation;
import io.mrcmon.cli.command.Usage;
import io.mrcmon.cli.kafka.Clients;
import io.mrcmon.core.models.VolumeSettings;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.ConfigurationException;
import io.mrcmon.formats.config.KafkaKeys;
import io.mrcmon.formats.config.Option;
import io.mrcmon.formats.config.RealCacheKeys;
import io.mrcmon.formats.config.VolumeKeys;
import io.mrcmon.formats.message.Json;
import io.mrcmon.formats.message.SettingsCodec;
import io.mrcmon.formats.text.Printable;
import io.mrcmon.formats.trace.parse.Names;
import io.mrcmon.job.kafka.Brokers;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code volumes set} and {@code volumes unset}. */
public final class WriteCommand implements Command {
  private final boolean set;

  private WriteCommand(boolean set) {
    this.set = set;
  }

  public static Command set() {
    return new WriteCommand(true);
  }

  public static Command unset() {
    return new WriteCommand(false);
  }

  @Override
  public Usage usage() {
    return Usage.of(
        set ? "volumes set" : "volumes unset",
        "VOLUME...",
        set
            ? "Describe the volumes' real caches. Settings that are not given stay as they are."
            : "Return the volumes to the job's default settings.",
        set ? VolumeKeys.SETTINGS : List.<Option<?>>of(),
        KafkaKeys.CLIENT,
        List.of(KafkaKeys.VOLUMES_TOPIC));
  }

  @Override
  public void run(Invocation invocation) throws IOException, InterruptedException {
    Configuration config = invocation.config();
    if (set && VolumeKeys.SETTINGS.stream().noneMatch(config::has)) {
      throw new ConfigurationException("give at least one setting, such as --cache-size 4GiB");
    }
    List<String> volumes = invocation.arguments().stream().map(WriteCommand::checked).toList();
    Brokers.ensureTopics(config, List.of(KafkaKeys.VOLUMES_TOPIC));
    Map<String, ObjectNode> stored = StoredSettings.read(config);
    Map<String, byte @Nullable []> records = new LinkedHashMap<>();
    for (String volume : volumes) {
      if (set) {
        ObjectNode merged = stored.getOrDefault(volume, Json.MAPPER.createObjectNode());
        merged.setAll(Json.read(SettingsCodec.write(config), ObjectNode.class));
        RealCacheKeys.checkSize(
            SettingsCodec.read(Json.write(merged), VolumeSettings.UNKNOWN), volume);
        records.put(volume, Json.write(merged));
      } else {
        if (!stored.containsKey(volume)) {
          invocation.err().println("mrcmon: " + Printable.text(volume) + " had no settings");
        }
        records.put(volume, null);
      }
    }
    Clients.send(config, KafkaKeys.VOLUMES_TOPIC, records);
  }

  private static String checked(String volume) {
    try {
      return Names.checkVolume(volume);
    } catch (IllegalArgumentException e) {
      throw new ConfigurationException(String.valueOf(e.getMessage()), e);
    }
  }
}
