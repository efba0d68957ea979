package io.mrcmon.core.models.pattern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.testing.Script;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PatternTrackerTest {
  private static final int BLOCK_SIZE = 4096;

  /** Figure 5's threshold, without sampling. */
  private static final PatternOptions FIGURE_5 = new PatternOptions(1, 3, 3);

  /** The first letter of each reference's pattern. */
  private static String letters(PatternTracker tracker, Script script) {
    StringBuilder letters = new StringBuilder();
    script.feed(
        (run, from, to) -> {
          for (int i = from; i < to; i++) {
            letters.append(PatternTag.pattern(tracker.classify(run, i)).name().charAt(0));
          }
        });
    return letters.toString();
  }

  private static PatternTracker tracker() {
    return new PatternTracker(PatternOptions.DEFAULTS, BLOCK_SIZE);
  }

  private static PatternReport report(Script script) {
    PatternTracker tracker = tracker();
    script.feed(tracker::add);
    return tracker.report();
  }

  private static PatternReport.Context context(PatternReport report, String name) {
    return report.contexts().stream()
        .filter(each -> each.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void followsTheScenarioOfFigure5() {
    PatternTracker tracker = new PatternTracker(FIGURE_5, BLOCK_SIZE);

    assertThat(letters(tracker, new Script().loop(1, "", 0, 6, 1))).isEqualTo("OOSSSS");
    // By figure 4, Loop exceeds Seq once every block has been repeated.
    assertThat(letters(tracker, new Script().loop(1, "", 0, 6, 3)))
        .isEqualTo("SSSSSS" + "L".repeat(12));
    assertThat(letters(tracker, new Script().loop(2, "", 100, 6, 1))).as("PC2").isEqualTo("OOSSSS");
    assertThat(context(tracker.report(), "0x1").periodReferences()).isEqualTo(6);
    assertThat(letters(tracker, new Script().loop(3, "", 0, 6, 1)))
        .as("PC3, on PC1's blocks")
        .isEqualTo("OOSSSS");
    assertThat(letters(tracker, new Script().loop(1, "new", 0, 6, 1)))
        .as("PC1, on a new file")
        .isEqualTo("LLLLLL");
    assertThat(context(tracker.report(), "0x2").pattern()).isEqualTo(AccessPattern.SEQUENTIAL);
  }

  @Test
  void reuseCountsForTheProgramCounterThatUsedTheBlockLast() {
    PatternTracker tracker = new PatternTracker(FIGURE_5, BLOCK_SIZE);
    letters(tracker, new Script().loop(1, "", 0, 6, 1).loop(2, "", 0, 6, 1));

    assertThat(letters(tracker, new Script().add(1, "", 50).add(2, "", 60))).isEqualTo("LS");
  }

  @Test
  void fileIsSequentialFromItsThirdBlockAndLoopingWhenReadAgain() {
    Script script =
        new Script().loop(0, "long", 0, 5, 2).loop(0, "short", 0, 2, 2).loop(0, "long", 0, 7, 1);

    assertThat(letters(tracker(), script)).isEqualTo("OOSSS" + "LLLLL" + "OOOO" + "LLLLLSS");
  }

  @ParameterizedTest
  @CsvSource({
    "PC, 1, 0x1, 0x2",
    "PC, 4, 0x1, 0x2",
    "FILE, 1, loop, scan",
    "FILE, 4, loop, scan",
    "ADDRESS_RUN, 1, 8 MiB at 0x0, 160 MiB at 0x100000000",
    "ADDRESS_RUN, 4, 8 MiB at 0x0, 160 MiB at 0x100000000"
  })
  void tellsALoopFromAScanByTheBestFieldThereIs(
      PatternReport.Source source, int readsPerBlock, String loopName, String scanName) {
    boolean pcs = source == PatternReport.Source.PC;
    boolean files = source != PatternReport.Source.ADDRESS_RUN;
    Script script = new Script();
    for (int i = 0; i < 20 * 2048 * readsPerBlock; i++) {
      script.add(pcs ? 1 : 0, files ? "loop" : "", i / readsPerBlock % 2048);
      script.add(pcs ? 2 : 0, files ? "scan" : "", (1 << 20) + i / readsPerBlock);
    }

    PatternReport report = report(script);

    assertThat(report.source()).isEqualTo(source);
    assertThat(report.contexts())
        .hasSize(2)
        .allSatisfy(each -> assertThat(each.share()).isCloseTo(0.5, within(0.03)));
    assertThat(context(report, loopName).advice()).isEqualTo(AccessPattern.Treatment.KEEP);
    assertThat(context(report, loopName).periodReferences())
        .isCloseTo(4096L * readsPerBlock, withinPercentage(1));
    assertThat(context(report, scanName).advice()).isEqualTo(AccessPattern.Treatment.BYPASS);
    assertThat(context(report, scanName).periodReferences()).isNull();
    assertThat(report.mix().looping()).isBetween(0.43, 0.49);
    assertThat(report.mix().other()).isLessThan(0.04);
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 5000, 1_000_000})
  void randomAddressesMakeNoRuns(int blocks) {
    Script script = Script.of(new SplittableRandom(1).longs(100_000, 0, blocks).toArray());

    assertThat(report(script).mix().other()).isGreaterThan(0.99);
  }

  /** The largest range is still filling, so that most of its blocks have not been used again. */
  @ParameterizedTest(name = "{0} blocks, to the power {1}, in requests of {2}")
  @CsvSource({
    "100, 1, 1",
    "5000, 1, 1",
    "5000, 3, 1",
    "5000, 3, 8",
    "50000, 2, 64",
    "5000000, 5, 1"
  })
  void popularBlocksAreNeitherALoopNorAScan(int blocks, int power, int length) {
    SplittableRandom random = new SplittableRandom(1);
    Script script = new Script();
    while (script.size() < 200_000) {
      long request = (long) (Math.pow(random.nextDouble(), power) * blocks / length);
      script.loop(1, "", request * length, length, 1);
    }

    PatternReport report = report(script);

    assertThat(report.mix().other()).isGreaterThan(0.9);
    assertThat(context(report, "0x1").advice()).isEqualTo(AccessPattern.Treatment.LRU);
  }

  @Test
  void loopsAreFoundInAnyOrderTwoAtOnceAndAmongOtherReads() {
    SplittableRandom random = new SplittableRandom(1);
    long[] scattered = random.longs(3000, 1 << 20, 1 << 30).toArray();
    Script script = new Script();
    for (int i = 0; i < 60_000; i++) {
      script.add(1, "", scattered[i % scattered.length]);
      script.add(2, "two", i % 1100).add(2, "two", 5000 + i % 4700);
      script.add(3, "noisy", i % 2500);
      if (random.nextInt(8) == 0) {
        script.add(3, "index", random.nextInt(200));
      }
    }

    assertThat(report(script).mix().looping()).isGreaterThan(0.85);
    assertThat(report(script).contexts())
        .hasSize(3)
        .allMatch(each -> each.pattern() == AccessPattern.LOOPING);
  }

  @Test
  void findsLoopsOfAnyLengthBesideAScanThatOverflowsTheBlockTable() {
    PatternTracker tracker = new PatternTracker(new PatternOptions(1, 100, 3), BLOCK_SIZE);
    int longLoop = 4 * PccClassifier.MAX_SAMPLES;
    Script script = new Script();
    for (int i = 0; i < 4 * longLoop; i++) {
      script.add(1, "", i % longLoop).add(2, "scan", i).add(3, "short", i % 50);
    }
    script.feed(tracker::add);

    assertThat(context(tracker.report(), "0x1").periodReferences()).isEqualTo(3L * longLoop);
    assertThat(context(tracker.report(), "0x2").pattern()).isEqualTo(AccessPattern.SEQUENTIAL);
    assertThat(context(tracker.report(), "0x3").periodReferences()).isEqualTo(150);
    assertThat(Script.saved(tracker::save).length).isLessThan(128 << 10);
  }

  @Test
  void classificationSurvivesARestartUntilItsProgramCounterIsLeastRecentlyUsed() {
    PatternTracker before = tracker();
    new Script().loop(1, "a", 0, 500, 6).feed(before::add);
    PatternTracker after = tracker();
    after.restore(new StateReader(Script.saved(before::save)));

    assertThat(letters(after, new Script().loop(1, "b", 0, 3, 1))).isEqualTo("LLL");
    LongStream.range(2, 2000).forEach(pc -> new Script().add(pc, "c", pc).feed(after::add));
    assertThat(letters(after, new Script().loop(1, "d", 0, 3, 1))).isEqualTo("OOO");
  }

  @Property(tries = 4, seed = "7")
  void neitherRunLengthsNorRestartsChangeAnything(@ForAll long seed) {
    PatternOptions options = new PatternOptions(1, 10, 2);
    Script script = Script.mixture(seed, 60_000, 20_000).loop(0, "", 0, 1000, 20);
    PatternTracker straight = new PatternTracker(options, BLOCK_SIZE);
    PatternTracker tracker = new PatternTracker(options, BLOCK_SIZE);
    for (int from = 0; from < script.size(); from += 8000) {
      script.feed(straight::add, from, from + 8000, 8000);
      script.feed(tracker::add, from, from + 8000, 3);
      assertThat(tracker.report()).isEqualTo(straight.report());
      straight.endEpoch();
      tracker.endEpoch();
      byte[] state = Script.saved(tracker::save);
      assertThat(state).isEqualTo(Script.saved(straight::save));
      tracker = new PatternTracker(options, BLOCK_SIZE);
      tracker.restore(new StateReader(state));
    }
  }
}
