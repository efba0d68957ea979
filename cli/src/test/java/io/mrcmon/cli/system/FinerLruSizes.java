package io.mrcmon.cli.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The first release counted LRU's hits only at the sizes of the grid. So a resumed job cannot know
 * the past at the finer sizes between them, and what is read from those sizes cannot equal an
 * undisturbed job's. This holds such figures to a bound, and takes them out of the messages.
 */
final class FinerLruSizes {
  /** The widest step of the grid at the sizes of {@link WarmFleet}'s pool. */
  private static final long GRID_STEP_BYTES = 8 << 20;

  private FinerLruSizes() {}

  /** A finer size must be within its margin. The sizes of the grid stay, and must be equal. */
  static void compareAndRemove(JsonNode resumed, JsonNode undisturbed) {
    for (JsonNode curve : resumed.get("curves")) {
      String policy = curve.get("policy").asText();
      for (JsonNode point : policy.startsWith("lru") ? curve.get("points") : List.<JsonNode>of()) {
        for (JsonNode truth : curveOf(undisturbed, policy).get("points")) {
          if (truth.get("size_bytes").equals(point.get("size_bytes"))) {
            assertThat(point.get("lifetime_miss_ratio").asDouble())
                .as("%s of %s at %s", policy, resumed.get("volume"), point.get("size_bytes"))
                .isCloseTo(
                    truth.get("lifetime_miss_ratio").asDouble(),
                    within(point.get("margin").asDouble() + 2e-6));
          }
        }
      }
    }
    remove(resumed);
    remove(undisturbed);
  }

  /** Whether two divisions of a pool give each volume the same, within a step of the grid. */
  static boolean divideAlike(JsonNode resumed, JsonNode undisturbed) {
    List<JsonNode> sizes = resumed.findValues("size_bytes");
    List<JsonNode> wanted = undisturbed.findValues("size_bytes");
    return Stream.of("time", "budget_bytes")
            .allMatch(field -> resumed.path(field).equals(undisturbed.path(field)))
        && resumed.findValues("volume").equals(undisturbed.findValues("volume"))
        && IntStream.range(0, sizes.size())
            .allMatch(
                i -> Math.abs(sizes.get(i).asLong() - wanted.get(i).asLong()) <= GRID_STEP_BYTES);
  }

  private static void remove(JsonNode message) {
    for (JsonNode curve : message.get("curves")) {
      String policy = curve.get("policy").asText();
      if (policy.startsWith("lru")) {
        List<JsonNode> grid =
            curveOf(message, policy.replace("lru", "arc")).findValues("size_bytes");
        ((ArrayNode) curve.get("points"))
            .removeIf(point -> !grid.contains(point.get("size_bytes")));
        ((ObjectNode) curve).remove("hull");
      }
    }
    if (message.at("/settings/policy").asText("lru").equals("lru")) {
      ((ObjectNode) message.get("advice")).remove(List.of("knees", "cliffs"));
    }
  }

  private static JsonNode curveOf(JsonNode message, String policy) {
    return message
        .get("curves")
        .valueStream()
        .filter(curve -> curve.get("policy").asText().equals(policy))
        .findFirst()
        .orElseThrow();
  }
}
