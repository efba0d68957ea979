package io.mrcmon.server.measured;

import io.mrcmon.formats.message.AgentReport;
import io.mrcmon.formats.text.Printable;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a volume's agent adds to its page.
 *
 * @param report its last
 * @param ageSeconds since that was published
 * @param dropping whether it dropped requests in the quarter of an hour before that
 * @param comparison null if it found no cache
 * @param notes the report's, with those on drops and silence
 */
public record AgentView(
    AgentReport report,
    double ageSeconds,
    boolean dropping,
    @Nullable Agreement comparison,
    List<String> notes) {

  /** An agent reports every 10 seconds, but a broker's restart may hold that up. */
  private static final Duration SILENT_AFTER = Duration.ofMinutes(5);

  private static final Duration RECENT_DROP = Duration.ofMinutes(15);

  static AgentView of(AgentReport report, @Nullable Agreement comparison, long ageMillis) {
    List<String> notes = new ArrayList<>();
    Agreement shown = comparison;
    if (ageMillis > SILENT_AFTER.toMillis()) {
      notes.add(
          "the agent has not reported since " + report.time().truncatedTo(ChronoUnit.SECONDS));
      shown = comparison == null ? null : Agreement.withoutFigures("The agent is silent.");
    }
    Instant drop = report.lastDrop();
    if (drop != null) {
      notes.add(
          "%s. The agent read %s, and last dropped one at %s; the curves lack those it dropped"
              .formatted(
                  AgentReport.drops(report.droppedByKernel(), report.droppedUnsent()),
                  Printable.count(report.requests()),
                  drop.truncatedTo(ChronoUnit.SECONDS)));
    }
    notes.addAll(report.notes());
    boolean dropping =
        drop != null
            && Duration.between(drop, report.time()).plusMillis(ageMillis).compareTo(RECENT_DROP)
                < 0;
    return new AgentView(report, ageMillis / 1e3, dropping, shown, notes);
  }
}
