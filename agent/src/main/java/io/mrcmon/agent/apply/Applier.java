package io.mrcmon.agent.apply;

import io.mrcmon.agent.apply.BcacheKnob.Setting;
import io.mrcmon.agent.cache.BcacheFiles;
import io.mrcmon.agent.cache.FoundCache;
import io.mrcmon.agent.device.BlockDevice;
import io.mrcmon.agent.device.KernelFiles;
import io.mrcmon.core.models.real.spec.RealCache;
import io.mrcmon.core.models.real.spec.RealCacheSpec;
import io.mrcmon.formats.message.AgentReport;
import io.mrcmon.formats.text.Printable;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Follows one volume's advice. It measures the cache for an interval, makes one change, measures
 * for another interval, and goes back unless the result is about as good.
 */
public final class Applier {
  /** The sampling error of a miss ratio is then 0.016 at worst. */
  private static final long MIN_READS = 1000;

  private static final double TOLERATED_RISE = 0.02;
  private static final int INTERVALS_TO_JUDGE = 3;
  private static final int INTERVALS_BEFORE_RETRY = 24;
  private static final Duration MAX_ADVICE_AGE = Duration.ofMinutes(15);
  private static final int MAX_QUOTED_CHARS = 60;

  private record Reading(Instant time, long reads, long misses) {}

  private record Trial(Setting before, Setting after, double missRatioBefore, Instant start) {}

  private final Duration interval;
  private final Consumer<String> log;
  private final Map<Setting, Instant> barredUntil = new HashMap<>();
  private final Map<BcacheKnob, Setting> expected = new EnumMap<>(BcacheKnob.class);
  private final Set<BcacheKnob> setByOthers = EnumSet.noneOf(BcacheKnob.class);
  private @Nullable AdvisedSteps advice;
  private @Nullable Reading periodStart;
  private @Nullable Double baseline;
  private @Nullable Trial trial;
  private @Nullable String whyGoingBack;
  private String lastRefusal = "";
  private String lastFailure = "";

  /** The log hears of each change, each verdict and each refusal. */
  public Applier(Duration interval, Consumer<String> log) {
    this.interval = interval;
    this.log = log;
  }

  /** Takes the volume's latest tuning message, which anyone may have written. */
  public void hear(byte @Nullable [] tuning) {
    advice = AdvisedSteps.read(tuning).orElse(null);
  }

  /** Takes a reading of the cache, and tells whether that led it to change a setting. */
  public boolean step(BlockDevice device, FoundCache cache, AgentReport.Cache totals, Instant now) {
    noticeOthersChanges(cache);
    boolean measurable = cache.kind() == RealCache.BCACHE && cache.caveat() == null;
    Double measured = measure(totals, measurable, now);
    if (trial != null && judge(trial, device, measured, now)) {
      return true;
    }
    Setting wanted = wanted(cache, now);
    if (wanted == null || trial != null || baseline == null) {
      return false;
    }
    if (wanted.knob() == BcacheKnob.CUTOFF && !BcacheFiles.isCutoffWhole(device)) {
      log.accept("left cutoff alone: sysfs rounds its value, so it could not be put back");
      bar(wanted, now);
      return false;
    }
    Setting before = wanted.knob().in(Objects.requireNonNull(cache.spec()));
    Trial started = new Trial(before, wanted, baseline, now);
    String what = "set %s in place of %s, at a measured miss ratio of %s";
    if (write(wanted, device, what.formatted(wanted, before, Printable.decimal(baseline, 3)))) {
      trial = started;
    } else {
      bar(wanted, now);
    }
    return trial != null;
  }

  /** Undoes a change that was not yet judged, since nobody would be left to judge it. */
  public boolean stop(BlockDevice device, FoundCache cache, Instant now) {
    noticeOthersChanges(cache);
    boolean undone =
        trial != null && goBack(trial, device, "the agent stopped before it could judge", now);
    abandon();
    return undone;
  }

  /** Logs any change that a stop must leave, because the cache cannot be read or written. */
  public void abandon() {
    if (trial != null) {
      log.accept(
          "stopped without undoing %s; set %s by hand".formatted(trial.after(), trial.before()));
      endTrial();
    }
  }

  private void noticeOthersChanges(FoundCache cache) {
    RealCacheSpec spec = cache.spec();
    if (spec == null || cache.kind() != RealCache.BCACHE) {
      if (trial != null) {
        leaveAlone(trial.after().knob());
      }
      return;
    }
    for (BcacheKnob knob : BcacheKnob.values()) {
      Setting found = knob.in(spec);
      Setting last = expected.put(knob, found);
      if (last != null && !last.equals(found)) {
        leaveAlone(knob);
      }
    }
  }

  private void leaveAlone(BcacheKnob knob) {
    if (setByOthers.add(knob)) {
      log.accept("leaves " + knob.parameter + " alone from here on: someone changed the cache");
    }
    if (trial != null && trial.after().knob() == knob) {
      endTrial();
    }
  }

  private void endTrial() {
    trial = null;
    whyGoingBack = null;
  }

  /** The miss ratio of an undisturbed interval that has just ended; else null. */
  private @Nullable Double measure(AgentReport.Cache totals, boolean measurable, Instant now) {
    Reading reading = new Reading(now, totals.reads(), totals.readMisses());
    if (periodStart == null || !measurable || totals.steadySince().isAfter(periodStart.time())) {
      periodStart = reading;
      baseline = null;
      return null;
    }
    long reads = reading.reads() - periodStart.reads();
    if (now.isBefore(periodStart.time().plus(interval)) || reads < MIN_READS) {
      return null;
    }
    baseline = (double) (reading.misses() - periodStart.misses()) / reads;
    periodStart = reading;
    return baseline;
  }

  /** Tells whether it went back. */
  private boolean judge(Trial running, BlockDevice device, @Nullable Double after, Instant now) {
    if (whyGoingBack != null) {
      return goBack(running, device, whyGoingBack, now);
    }
    if (after == null) {
      return now.isAfter(running.start().plus(interval.multipliedBy(INTERVALS_TO_JUDGE)))
          && goBack(running, device, "there were no sound counts by which to judge", now);
    }
    String result =
        "the measured miss ratio went from %s to %s under"
            .formatted(
                Printable.decimal(running.missRatioBefore(), 3), Printable.decimal(after, 3));
    if (after > running.missRatioBefore() + TOLERATED_RISE) {
      return goBack(running, device, result, now);
    }
    log.accept("kept the change: " + result + " " + running.after());
    endTrial();
    return false;
  }

  /** If the write fails the trial stays, so that the next step tries again. */
  private boolean goBack(Trial failed, BlockDevice device, String why, Instant now) {
    whyGoingBack = why;
    bar(failed.after(), now);
    String what = "went back to %s: %s %s".formatted(failed.before(), why, failed.after());
    boolean undone = write(failed.before(), device, what);
    if (undone) {
      endTrial();
    }
    return undone;
  }

  private @Nullable Setting wanted(FoundCache cache, Instant now) {
    if (advice == null
        || !advice.isAbout(cache)
        || Duration.between(advice.time(), now).abs().compareTo(MAX_ADVICE_AGE) > 0) {
      return null;
    }
    List<String> refused = new ArrayList<>();
    Setting wanted = null;
    for (AdvisedSteps.Step step : advice.steps()) {
      Setting setting = BcacheKnob.allowed(step.parameter(), step.value()).orElse(null);
      if (setting == null || cache.kind() != RealCache.BCACHE) {
        refused.add(step.parameter() + "=" + step.value());
      } else if (wanted == null
          && !setByOthers.contains(setting.knob())
          && !setting.equals(setting.knob().in(advice.spec()))
          && now.isAfter(barredUntil.getOrDefault(setting, Instant.MIN))) {
        wanted = setting;
      }
    }
    String refusal = String.join(", ", refused);
    refusal = refusal.substring(0, Math.min(refusal.length(), MAX_QUOTED_CHARS));
    if (!refusal.isEmpty() && !refusal.equals(lastRefusal)) {
      log.accept("ignored the advice '" + refusal + "', which is not on its list");
      lastRefusal = refusal;
    }
    return wanted;
  }

  private void bar(Setting setting, Instant from) {
    barredUntil.put(setting, from.plus(interval.multipliedBy(INTERVALS_BEFORE_RETRY)));
  }

  private boolean write(Setting setting, BlockDevice device, String what) {
    periodStart = null;
    baseline = null;
    try {
      setting.writeTo(device);
      expected.put(setting.knob(), setting);
      lastFailure = "";
      log.accept(what);
      return true;
    } catch (IOException e) {
      String failure = "could not set " + setting + ": " + KernelFiles.explain(e);
      if (!failure.equals(lastFailure)) {
        log.accept(failure);
        lastFailure = failure;
      }
      return false;
    }
  }
}
