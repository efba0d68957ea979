package io.mrcmon.server.follow;

import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.KafkaKeys;
import io.mrcmon.formats.config.Option;
import io.mrcmon.formats.message.ColumnCodec;
import io.mrcmon.server.fleet.Fleet;
import java.util.ArrayList;
import java.util.List;

/** Which topic feeds which part of the fleet. */
public final class FleetTopics {
  /** The options that name the topics. */
  public static final List<Option<String>> TOPICS =
      List.of(
          KafkaKeys.TUNING_TOPIC,
          KafkaKeys.ALLOCATIONS_TOPIC,
          KafkaKeys.COLUMNS_TOPIC,
          KafkaKeys.AGENTS_TOPIC);

  private FleetTopics() {}

  public static List<FollowedTopic> into(Fleet fleet, Configuration config) {
    List<FollowedTopic> followedTopics = new ArrayList<>();
    followedTopics.add(
        new FollowedTopic(
            config.get(KafkaKeys.TUNING_TOPIC),
            true,
            (key, value, millis) -> {
              if (value != null) {
                fleet.put(MessageReader.tuning(value), new PackedTuning(value), millis);
              } else if (key != null) {
                fleet.removeVolume(key);
              }
            }));
    followedTopics.add(
        new FollowedTopic(
            config.get(KafkaKeys.ALLOCATIONS_TOPIC),
            true,
            (key, value, millis) -> {
              if (value != null) {
                fleet.put(MessageReader.allocation(value), millis);
              } else if (key != null) {
                fleet.removePool(key);
              }
            }));
    if (fleet.histories().isKept()) {
      followedTopics.add(
          new FollowedTopic(
              config.get(KafkaKeys.COLUMNS_TOPIC),
              false,
              (key, value, millis) -> {
                if (value != null) {
                  fleet.put(ColumnCodec.decode(value), millis);
                }
              }));
    }
    followedTopics.add(
        new FollowedTopic(
            config.get(KafkaKeys.AGENTS_TOPIC),
            false,
            true,
            (key, value, millis) -> {
              if (value != null) {
                fleet.put(MessageReader.agentReport(value), millis);
              } else if (key != null) {
                fleet.removeAgent(key);
              }
            }));
    return followedTopics;
  }
}
