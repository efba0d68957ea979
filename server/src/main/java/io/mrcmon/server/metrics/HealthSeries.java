package io.mrcmon.server.metrics;

import io.mrcmon.formats.config.Parsers;
import io.mrcmon.server.health.Health;
import io.mrcmon.server.health.Problem;

/** The series of the job's health, as the server sees it from outside. */
final class HealthSeries {
  private HealthSeries() {}

  static void write(MetricFamilies out, Health health) {
    if (health.equals(Health.UNKNOWN)) {
      return;
    }
    MetricFamilies.Family problems =
        out.gauge("problem", "1 while the page shows this problem.", "kind");
    for (Problem.Kind kind : Problem.Kind.values()) {
      problems.addFlag(
          health.problems().stream().anyMatch(problem -> problem.kind() == kind),
          Parsers.name(kind));
    }
    out.gauge("job_checkpoint_age_seconds", "Time since the job's last checkpoint.")
        .add(health.checkpointAgeSeconds());
    out.gauge("input_lag_records", "Input records beyond the last checkpoint.")
        .add(health.lagRecords());
  }
}
