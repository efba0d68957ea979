package io.mrcmon.formats.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.mrcmon.core.advice.epoch.EpochTracker;
import io.mrcmon.core.advice.epoch.Tuning;
import io.mrcmon.core.curves.Curve;
import io.mrcmon.core.curves.Point;
import io.mrcmon.core.models.EpochSample;
import io.mrcmon.core.models.ModelOptions;
import io.mrcmon.core.models.VolumeListener;
import io.mrcmon.core.models.VolumeModel;
import io.mrcmon.core.models.VolumeSettings;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.testing.Streams;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A volume's models as the options configure them, through batching, saving and changed options.
 */
class ConfiguredModelTest {
  private static final RequestBatch TRACE = trace();
  private static final int HALF = TRACE.size() / 2;

  private static RequestBatch trace() {
    SplittableRandom random = new SplittableRandom(1);
    RequestBatch batch = new RequestBatch("v", 16);
    long time = 1_700_000_000_000_000L;
    for (long block : Streams.mixed(1, 60_000, 70_000)) {
      time += random.nextInt(4000);
      int kind = random.nextInt(100);
      Op op = kind == 0 ? Op.DISCARD : kind < 30 ? Op.WRITE : Op.READ;
      batch.add(time, op, block * 32_768 + random.nextInt(4096), 1 + random.nextInt(60_000));
    }
    return batch;
  }

  private static Configuration config(String flags) {
    Configuration config = Configuration.DEFAULTS.with(ModelKeys.EPOCH, "30011");
    for (String flag : flags.isEmpty() ? new String[0] : flags.split(" ")) {
      String[] pair = flag.split("=", 2);
      Option<?> option =
          Keys.all().stream().filter(o -> o.key().equals(pair[0])).findFirst().orElseThrow();
      config = config.with(option, pair[1]);
    }
    return config;
  }

  /** A model with its epoch tracker, and all that they have published. */
  private static final class Run implements VolumeListener {
    final List<Object> messages = new ArrayList<>();
    EpochTracker tracker = new EpochTracker();
    VolumeModel model;
    Tuning last;

    Run(String flags) {
      model = new VolumeModel("v", ModelKeys.options(config(flags)));
      model.configure(VolumeKeys.settingsOf(config(flags), "v"));
    }

    Run feed(int from, int to) {
      RequestBatch part = new RequestBatch("v", to - from);
      part.append(TRACE, from, to);
      model.accept(part, new References(), this);
      return this;
    }

    Run reopen(String flags) {
      model = VolumeModel.restore("v", ModelKeys.options(config(flags)), model.save());
      tracker = EpochTracker.restore(tracker.save());
      return this;
    }

    Tuning peek() {
      int published = messages.size();
      model.peek(this);
      messages.subList(published, messages.size()).clear();
      return last;
    }

    @Override
    public void epoch(EpochSample sample) {
      last = tracker.accept(sample);
      messages.add(last);
    }

    @Override
    public void column(Column column) {
      messages.add(column);
    }
  }

  private static Curve curve(Tuning tuning, String policy) {
    return tuning.curves().stream()
        .filter(curve -> curve.policy().equals(policy))
        .findFirst()
        .orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "policies=all cache-size=200MiB cache-policy=lirs target-miss-ratio=0.5",
        "rate=0.05 sizes=1MiB,100MiB,1GiB block-size=16KiB,4KiB cache-size=300MiB",
        "write-policy=around discards=invalidate cache-size=100MiB cache-policy=2q",
        "exact=true policies=lru ops=reads"
      })
  void batchingPeekingAndRestoringChangeNoMessage(String flags) {
    Run whole = new Run(flags).feed(0, TRACE.size());
    Run cut = new Run(flags);
    SplittableRandom random = new SplittableRandom(2);
    for (int from = 0, to; from < TRACE.size(); from = to) {
      to = Math.min(TRACE.size(), from + (random.nextBoolean() ? 1 : random.nextInt(6000)));
      cut.feed(from, to).peek();
      if (random.nextInt(4) == 0) {
        cut.reopen(flags);
      }
    }
    assertThat(cut.messages).hasSizeGreaterThan(6).isEqualTo(whole.messages);
    assertThat(cut.peek()).isEqualTo(whole.peek());
  }

  @Test
  void aPolicyWithADenseSampleChangesNoOtherCurveAndIsTheSameAlone() {
    Tuning both = new Run("policies=lfu,arc").feed(0, TRACE.size()).peek();
    Tuning arc = new Run("policies=arc").feed(0, TRACE.size()).peek();
    Tuning lfu =
        new Run("policies=arc,lfu")
            .feed(0, HALF)
            .reopen("policies=lfu")
            .feed(HALF, TRACE.size())
            .peek();

    assertThat(both.curves()).map(Curve::policy).startsWith("lfu", "arc");
    assertThat(curve(both, "arc")).isEqualTo(curve(arc, "arc"));
    assertThat(curve(both, "lfu")).isEqualTo(curve(lfu, "lfu"));
  }

  @Test
  void anAddedPolicyStartsColdAndSaysSoWhileTheOthersGoOn() {
    Tuning steady = new Run("policies=lru,arc").feed(0, TRACE.size()).peek();
    Tuning changed =
        new Run("policies=lru,lirs,arc")
            .feed(0, HALF)
            .reopen("policies=lru,arc,sieve")
            .feed(HALF, TRACE.size())
            .peek();
    assertThat(changed.curves())
        .map(Curve::policy)
        .containsExactly("lru", "arc", "sieve", "counter-stack");
    assertThat(curve(changed, "arc")).isEqualTo(curve(steady, "arc"));
    assertThat(curve(changed, "sieve").notes())
        .singleElement()
        .asString()
        .startsWith("started cold after");
    assertThat(curve(changed, "sieve").references()).isLessThan(changed.references());
  }

  @Test
  void anAddedSizeStartsColdAndIsNamed() {
    String flags = "policies=arc exact=true sizes=";
    Point steady =
        curve(new Run(flags + "64MiB").feed(0, TRACE.size()).peek(), "arc").points().get(0);
    Run run =
        new Run(flags + "1MiB,64MiB")
            .feed(0, HALF)
            .reopen(flags + "64MiB,1GiB")
            .feed(HALF, TRACE.size());
    Curve changed = curve(run.reopen(flags + "64MiB,1GiB").peek(), "arc");
    assertThat(changed.points()).hasSize(2).startsWith(steady);
    assertThat(changed.notes()).singleElement().asString().contains("1 GiB started cold");
  }

  @ParameterizedTest
  @CsvSource({
    "seed=7,seed changed from 0 to 7",
    "block-size=4KiB,block-size changed from 16384 to 4096"
  })
  void anotherSeedOrBlockSizeStartsEverythingAgainAndIsNamed(String flags, String note) {
    Tuning fresh = new Run(flags).feed(HALF, TRACE.size()).peek();
    Tuning changed = new Run("").feed(0, HALF).reopen(flags).feed(HALF, TRACE.size()).peek();
    assertThat(changed.curves()).isEqualTo(fresh.curves());
    assertThat(changed.epoch()).isGreaterThan(fresh.epoch());
    assertThat(changed.notes())
        .singleElement()
        .asString()
        .startsWith("every model started cold")
        .endsWith(note);
  }

  @Test
  void newSettingsChangeTheAdviceAndLeaveTheCurves() {
    Tuning steady = new Run("").feed(0, TRACE.size()).peek();
    Run run = new Run("").feed(0, HALF);
    run.model.configure(new VolumeSettings(256L << 20, "arc", null, null, 1, 0));
    assertThat(run.peek().advice().currentMissRatio())
        .isCloseTo(curve(run.last, "arc").missRatioAt(256L << 20), within(1e-6));
    assertThat(run.feed(HALF, TRACE.size()).peek().curves()).isEqualTo(steady.curves());
  }

  @Test
  void aFurtherBlockSizeGivesTheCurveThatItWouldAlone() {
    String flags = "policies=2q sizes=10MiB,100MiB block-size=";
    Curve alone = curve(new Run(flags + "4KiB").feed(0, HALF).peek(), "2q");
    Curve beside = curve(new Run(flags + "16KiB,4KiB").feed(0, HALF).peek(), "2q:block=4KiB");
    assertThat(beside.references()).isEqualTo(alone.references());
    assertThat(beside.points())
        .map(Point::lifetimeMissRatio)
        .isEqualTo(alone.points().stream().map(Point::lifetimeMissRatio).toList());
  }

  @Test
  void aStateFromALaterReleaseOrCutShortIsRefused() {
    byte[] saved = new Run("").feed(0, 100).model.save();
    ModelOptions options = ModelKeys.options(config(""));
    assertThatThrownBy(
            () -> VolumeModel.restore("v", options, Arrays.copyOf(saved, saved.length / 2)))
        .hasMessageContaining("saved state is damaged");
    saved[0] = 100;
    assertThatThrownBy(() -> VolumeModel.restore("v", options, saved))
        .hasMessageContaining("format version 50");
  }
}
