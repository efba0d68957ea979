package io.mrcmon.cli.agent;

import io.mrcmon.core.support.units.Sizes;
import io.mrcmon.formats.message.AgentReport;
import io.mrcmon.formats.text.Printable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** What the agent says when it stops. */
final class CaptureSummary {
  private CaptureSummary() {}

  static String counts(AgentReport report) {
    String line =
        report.volume() + ": captured " + Printable.count(report.requests()) + " requests";
    if (report.lastDrop() != null) {
      line += "; " + AgentReport.drops(report.droppedByKernel(), report.droppedUnsent());
    }
    AgentReport.Cache cache = report.cache();
    if (cache != null && cache.reads() > 0) {
      line +=
          "; by its own counters, the cache missed %s of %s reads%s"
              .formatted(
                  Printable.decimal((double) cache.readMisses() / cache.reads(), 3),
                  Printable.count(cache.reads()),
                  cache.disturbance() == null ? "" : ", though " + cache.disturbance());
    }
    return line;
  }

  /** The command that analyzes a recording with the settings of the caches that were found. */
  static String analyzeCommand(Path file, List<AgentReport> reports) {
    String name = file.toString();
    List<String> words =
        new ArrayList<>(List.of("mrcmon", "analyze", name.startsWith("-") ? "./" + name : name));
    for (AgentReport report : reports) {
      AgentReport.Cache cache = report.cache();
      if (cache == null || report.requests() == 0) {
        continue;
      }
      String size = Sizes.exact(cache.sizeBytes());
      String policy = cache.policy();
      if (reports.size() == 1) {
        words.addAll(List.of("--cache-size", size));
        words.addAll(policy == null ? List.of() : List.of("--cache-policy", policy));
      } else {
        words.add("--volume-settings");
        words.add(
            report.volume()
                + "=cache-size="
                + size
                + (policy == null ? "" : ",cache-policy=" + policy));
      }
    }
    return words.stream().map(CaptureSummary::quoted).collect(Collectors.joining(" "));
  }

  private static String quoted(String word) {
    return word.matches("[\\w./:=,+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
