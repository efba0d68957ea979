package io.mrcmon.server.follow;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the following of the topics is going.
 *
 * @param ready whether the compacted topics have been read to their end once
 * @param problem why the broker cannot be read, or which topic is missing
 */
public record FollowerStatus(
    State state, boolean ready, @Nullable String problem, List<TopicStatus> topics) {

  /** Before any topic is followed. */
  public static final FollowerStatus STARTING =
      new FollowerStatus(State.STARTING, false, null, List.of());

  /** What the follower is doing. */
  public enum State {
    STARTING,
    CATCHING_UP,
    LIVE,
    DISCONNECTED
  }

  /**
   * One followed topic.
   *
   * @param unreadable messages that were skipped
   * @param lag committed offsets not yet read; null while the broker or the topic is away
   */
  public record TopicStatus(String topic, long messages, long unreadable, @Nullable Long lag) {}
}
