package io.mrcmon.server.follow;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the following of the topics is going.
 *
 * @param ready whether the compacted topics have been read to their end once
 * @param problem why the broker cannot be read, which topic is missing, or why the output is
 *     stalled
 */
public record FollowerStatus(
    State state, boolean ready, @Nullable String problem, List<TopicStatus> topics) {

  /** Before any topic is followed. */
  public static final FollowerStatus STARTING =
      new FollowerStatus(State.STARTING, false, null, List.of());

  /** This status, unless it would call a stalled output live. */
  public FollowerStatus stalledBy(String why) {
    return state == State.LIVE ? new FollowerStatus(State.STALLED, ready, why, topics) : this;
  }

  /** What the follower is doing. */
  public enum State {
    STARTING,
    CATCHING_UP,
    LIVE,
    /** The broker answers, but the job's output does not arrive. */
    STALLED,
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
