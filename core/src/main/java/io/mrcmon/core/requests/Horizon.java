package io.mrcmon.core.requests;

/**
 * How far a volume can go on before it has something to publish: fewer than {@code references}
 * more, all before {@code untilMicros}, and with no step back of its clock.
 */
public record Horizon(long references, long untilMicros) {
  /** Of a model that publishes nothing by itself. */
  public static final Horizon NEVER = new Horizon(Long.MAX_VALUE, Long.MAX_VALUE);

  /** The nearer of two. */
  public Horizon min(Horizon other) {
    return new Horizon(
        Math.min(references, other.references), Math.min(untilMicros, other.untilMicros));
  }
}
