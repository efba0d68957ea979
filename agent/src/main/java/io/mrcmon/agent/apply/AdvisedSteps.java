package io.mrcmon.agent.apply;

import com.fasterxml.jackson.databind.JsonNode;
import io.mrcmon.agent.cache.FoundCache;
import io.mrcmon.core.models.real.spec.RealCacheSpec;
import io.mrcmon.formats.message.Json;
import java.io.IOException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The part of a tuning message that {@code --apply} reads. It leaves out each step's command. */
record AdvisedSteps(Instant time, RealCacheSpec spec, long sizeBytes, List<Step> steps) {

  /** What an advised step asks for, unchecked. */
  record Step(String parameter, String value) {}

  /** Empty for a tombstone, an unreadable message, or one that is not about a real cache. */
  static Optional<AdvisedSteps> read(byte @Nullable [] message) {
    if (message == null) {
      return Optional.empty();
    }
    try {
      JsonNode tuning = Json.MAPPER.readTree(message);
      List<Step> steps =
          tuning
              .at("/advice/steps")
              .valueStream()
              .filter(step -> step.path("advised").booleanValue())
              .map(step -> new Step(step.path("parameter").asText(), step.path("value").asText()))
              .toList();
      return Optional.of(
          new AdvisedSteps(
              Instant.parse(tuning.path("time").asText()),
              RealCacheSpec.parse(tuning.at("/settings/policy").asText()),
              tuning.at("/settings/size_bytes").asLong(),
              steps));
    } catch (IOException | IllegalArgumentException | DateTimeParseException e) {
      return Optional.empty();
    }
  }

  /** Whether it was worked out for the cache as that is set now. */
  boolean isAbout(FoundCache cache) {
    return spec.equals(cache.spec()) && sizeBytes == cache.sizeBytes();
  }
}
