package io.mrcmon.cli.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/**
 * The first release counted LRU's hits only at the sizes of the grid. So a resumed job cannot know
 * the past at the finer sizes between them, and what is read from those sizes cannot equal an
 * undisturbed job's. This holds such figures to a bound, and takes them out of the messages.
 */
final class FinerLruSizes {
  /** Where these volumes have knees and cliffs, a step of the grid is at most this factor. */
  private static final double GRID_STEP = 1.5;

  /** A pool's ratios are read from the curves' hulls, which the finer sizes hardly move. */
  private static final double POOL_RATIO = 0.002;

  private FinerLruSizes() {}

  /**
   * A finer size must be within its margin, and count exactly from the savepoint on. The sizes of
   * the grid stay, and must be equal.
   */
  static void compareAndRemove(JsonNode resumed, JsonNode undisturbed, InheritedGaps gaps) {
    for (JsonNode curve : resumed.get("curves")) {
      String policy = curve.get("policy").asText();
      for (JsonNode point : policy.startsWith("lru") ? curve.get("points") : List.<JsonNode>of()) {
        for (JsonNode truth : curveOf(undisturbed, policy).get("points")) {
          if (truth.get("size_bytes").equals(point.get("size_bytes"))) {
            String name =
                policy + " of " + resumed.get("volume") + " at " + point.get("size_bytes");
            double got = point.get("lifetime_miss_ratio").asDouble();
            double wanted = truth.get("lifetime_miss_ratio").asDouble();
            assertThat(got)
                .as(name)
                .isCloseTo(wanted, within(point.get("margin").asDouble() + 2e-6));
            gaps.check(name, got, wanted, curve.get("references").asLong());
          }
        }
      }
    }
    assertSameKneesAndCliffs(resumed.get("advice"), undisturbed.get("advice"));
    remove(resumed);
    remove(undisturbed);
  }

  /** Their ends may be a step of the grid apart. */
  private static void assertSameKneesAndCliffs(JsonNode resumed, JsonNode undisturbed) {
    for (String field : List.of("knees/size_bytes", "cliffs/from_bytes", "cliffs/to_bytes")) {
      String[] path = field.split("/", -1);
      List<JsonNode> got = resumed.path(path[0]).findValues(path[1]);
      List<JsonNode> wanted = undisturbed.path(path[0]).findValues(path[1]);
      assertThat(got).as(field).hasSameSizeAs(wanted);
      for (int i = 0; i < got.size(); i++) {
        assertThat(got.get(i).asDouble() / wanted.get(i).asDouble())
            .as(field)
            .isBetween(1 / GRID_STEP, GRID_STEP);
      }
    }
    assertThat(resumed.findValues("current")).isEqualTo(undisturbed.findValues("current"));
  }

  /** Whether two divisions of a pool are equal, but for the last digits of their ratios. */
  static boolean divideAlike(JsonNode resumed, JsonNode undisturbed) {
    return resumed.equals(
        (one, other) ->
            one.equals(other)
                    || (one.isDouble() && Math.abs(one.asDouble() - other.asDouble()) <= POOL_RATIO)
                ? 0
                : 1,
        undisturbed);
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
