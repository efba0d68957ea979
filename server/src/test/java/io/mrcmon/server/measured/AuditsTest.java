package io.mrcmon.server.measured;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.mrcmon.server.testing.SampleMessages;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class AuditsTest {
  private static final Instant START = SampleMessages.AGENT_START;

  private final Audits audits = new Audits();

  @Test
  void theColdStartIsLeftOutAndBothSidesCoverOnePeriod() {
    // The cache misses 0.3 from minute 2 to minute 6, and far more on either side.
    measure(0, 0, 0);
    measure(90, 9000, 8100);
    measure(120, 12_000, 10_800);
    measure(390, 39_000, 18_900);
    measure(600, 60_000, 39_000);
    predict(60, 6000, 6000, false);
    predict(120, 12_000, 11_000, true);
    predict(360, 36_000, 18_680, true);

    assertThat(comparison())
        .isEqualTo(
            new Agreement(
                true,
                false,
                "The model is within 2.0 points of the cache's own counters.",
                START.plusSeconds(120),
                START.plusSeconds(360),
                24_000L,
                0.3,
                0.32));
  }

  @Test
  void aModelThatHasNotFilledIsShownButNotJudged() {
    run(0.1, 0.6, false);

    assertThat(comparison().predictedMissRatio()).isEqualTo(0.6);
    assertThat(comparison().apart()).isFalse();
    assertThat(comparison().reason()).contains("becomes fair once the model has filled");
  }

  @Test
  void aModelThatHoldsItsWorkingSetIsWarmWithoutFilling() {
    run(0.3, 0.01, false);

    assertThat(comparison().apart()).isTrue();
    assertThat(comparison().reason()).startsWith("The cache misses 29.0 points more");
  }

  @Test
  void oneQuietStretchDoesNotMakeAFillingModelWarm() {
    run(0.01, 0.01, false);
    measure(900, 90_000, 900);
    predict(900, 90_000, 27_600, false);

    assertThat(comparison().fair()).isFalse();
    assertThat(comparison().reason()).contains("becomes fair once the model has filled");

    measure(960, 96_000, 960);
    measure(1200, 120_000, 1200);
    predict(960, 96_000, 33_000, true);
    predict(1200, 120_000, 33_240, true);

    assertThat(comparison().from()).isEqualTo(START.plusSeconds(960));
    assertThat(comparison().reason()).startsWith("The model is within 0.0 points");
  }

  @Test
  void epochsTooLongToCompareAreNamedAsTheCause() {
    for (int second = 0; second <= 14_400; second += 7200) {
      measure(second, second * 100L, second);
      predict(second, second * 100L, second, true);
    }

    assertThat(comparison().reason()).contains("120 minutes apart", "--epoch-time");
  }

  @Test
  void doubtfulCountersGiveTheirCauseAndNoFigures() {
    run(0.9, 0.1, true);
    ObjectNode report = SampleMessages.report("v", 610, 61_000, 55_000);
    report
        .withObjectProperty("cache")
        .put("steady_since", START.plusSeconds(620).toString())
        .put("disturbance", "it read too fast");
    audits.add(SampleMessages.agentReport(report), 0);

    assertThat(comparison())
        .isEqualTo(
            Agreement.withoutFigures(
                "Not fair for now, because it read too fast. It starts again from 2026-01-05T10:10:20Z."));
  }

  @Test
  void aModelThatRestartsMustWarmAgain() {
    run(0.9, 0.1, true);
    measure(900, 90_000, 81_000);
    predict(660, 100, 100, false);
    predict(890, 23_100, 12_000, false);

    assertThat(comparison().fair()).isFalse();
    assertThat(comparison().from()).isEqualTo(START.plusSeconds(660));
  }

  @Test
  void aModelOfOtherSettingsIsNotCompared() {
    run(0.9, 0.1, true);
    ObjectNode tuning = SampleMessages.predicting("v", 600, 60_000, 6000, true);
    tuning.withObjectProperty("settings").put("size_bytes", 1 << 30);
    audits.add(SampleMessages.tuning(tuning));

    assertThat(comparison().reason()).startsWith("Not compared");
  }

  @Test
  void dropsAndSilenceBecomeNotes() {
    run(0.9, 0.1, true);
    ObjectNode report = SampleMessages.report("v", 610, 61_000, 55_000);
    report
        .put("dropped_by_kernel", 1200)
        .put("dropped_unsent", 34)
        .put("last_drop", START.plusSeconds(605).toString());
    audits.add(SampleMessages.agentReport(report), 0);

    assertThat(audits.view("v", 0).dropping()).isTrue();
    assertThat(audits.view("v", 0).notes())
        .singleElement()
        .asString()
        .startsWith("1,234 requests were dropped: 1,200");
    AgentView later = audits.view("v", 3_600_000);
    assertThat(later.notes().get(0)).startsWith("the agent has not reported since");
    assertThat(later.dropping() || later.comparison().apart()).isFalse();
  }

  /** Ten minutes of 100 reads a second. */
  private void run(double measured, double predicted, boolean filled) {
    for (int second = 0; second <= 600; second += 60) {
      measure(second, second * 100L, Math.round(second * 100 * measured));
      predict(second, second * 100L, Math.round(second * 100 * predicted), filled);
    }
  }

  private void measure(int second, long reads, long misses) {
    audits.add(SampleMessages.agentReport(SampleMessages.report("v", second, reads, misses)), 0);
  }

  private void predict(int second, long reads, long misses, boolean filled) {
    audits.add(
        SampleMessages.tuning(SampleMessages.predicting("v", second, reads, misses, filled)));
  }

  private Agreement comparison() {
    return audits.view("v", 0).comparison();
  }
}
