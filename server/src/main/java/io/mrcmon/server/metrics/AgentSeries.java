package io.mrcmon.server.metrics;

import io.mrcmon.formats.message.AgentReport;
import io.mrcmon.server.measured.AgentView;
import io.mrcmon.server.metrics.MetricFamilies.Family;
import java.util.List;

/** The series of the volumes that have an agent. */
final class AgentSeries {
  private static final String VOLUME = "volume";

  private AgentSeries() {}

  static void write(MetricFamilies out, List<AgentView> agents) {
    Family age =
        out.gauge("agent_report_age_seconds", "Time since the agent's last report.", VOLUME);
    Family requests = out.counter("agent_requests_total", "Requests that the agent read.", VOLUME);
    Family dropped =
        out.counter("agent_dropped_requests_total", "Requests that were lost.", VOLUME, "where");
    Family reads = out.counter("measured_reads_total", "The cache's own count of reads.", VOLUME);
    Family misses = out.counter("measured_read_misses_total", "Those that it missed.", VOLUME);
    Family measured = out.gauge("measured_miss_ratio", "By the cache's own counters.", VOLUME);
    Family predicted = out.gauge("predicted_miss_ratio", "By its model, at the same time.", VOLUME);
    Family fair = out.gauge("prediction_fair", "1 when the two can be compared.", VOLUME);
    Family apart = out.gauge("prediction_apart", "1 when they can, and disagree.", VOLUME);
    for (AgentView agent : agents) {
      AgentReport report = agent.report();
      String name = report.volume();
      age.add(agent.ageSeconds(), name);
      requests.add(report.requests(), name);
      dropped.add(report.droppedByKernel(), name, "kernel");
      dropped.add(report.droppedUnsent(), name, "unsent");
      if (report.cache() != null && agent.comparison() != null) {
        reads.add(report.cache().reads(), name);
        misses.add(report.cache().readMisses(), name);
        measured.add(agent.comparison().measuredMissRatio(), name);
        predicted.add(agent.comparison().predictedMissRatio(), name);
        fair.addFlag(agent.comparison().fair(), name);
        apart.addFlag(agent.comparison().apart(), name);
      }
    }
  }
}
