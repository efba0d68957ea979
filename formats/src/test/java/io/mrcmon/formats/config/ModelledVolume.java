package io.mrcmon.formats.config;

import io.mrcmon.core.advice.epoch.EpochTracker;
import io.mrcmon.core.advice.epoch.Tuning;
import io.mrcmon.core.models.EpochSample;
import io.mrcmon.core.models.VolumeListener;
import io.mrcmon.core.models.VolumeModel;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import java.util.ArrayList;
import java.util.List;

/** A volume's models and epochs under some options, driven as the job drives them. */
final class ModelledVolume implements VolumeListener {
  final List<Tuning> messages = new ArrayList<>();

  private final Configuration config;
  private final References scratch = new References();
  private VolumeModel model;
  private EpochTracker tracker = new EpochTracker();

  /** Each option is written {@code key=value}. */
  ModelledVolume(String... options) {
    config = configOf(options);
    model = new VolumeModel("v", ModelKeys.fileOptions(config, false));
    model.configure(VolumeKeys.settingsOf(config, "v"));
  }

  static Configuration configOf(String... options) {
    Configuration config = Configuration.DEFAULTS;
    for (String option : options) {
      String[] pair = option.split("=", 2);
      config =
          config.with(
              Keys.all().stream()
                  .filter(each -> each.key().equals(pair[0]))
                  .findFirst()
                  .orElseThrow(),
              pair[1]);
    }
    return config;
  }

  ModelledVolume feed(RequestBatch requests) {
    return feed(requests, 0, requests.size());
  }

  ModelledVolume feed(RequestBatch requests, int from, int to) {
    RequestBatch part = new RequestBatch("v", to - from);
    part.append(requests, from, to);
    model.accept(part, scratch, this);
    return this;
  }

  void configure(String... options) {
    model.configure(VolumeKeys.settingsOf(configOf(options), "v"));
  }

  /** Saves and restores everything, as a restart of the job does. */
  void restart() {
    model = VolumeModel.restore("v", ModelKeys.fileOptions(config, false), model.save());
    tracker = EpochTracker.restore(tracker.save());
  }

  /** Forgets the epochs, which leaves the counts in the models as state without a window does. */
  void loseTheWindow() {
    tracker = new EpochTracker();
  }

  int savedEpochBytes() {
    return tracker.save().length;
  }

  /** The provisional message for the open epoch. */
  Tuning now() {
    model.peek(this);
    return messages.remove(messages.size() - 1);
  }

  @Override
  public void epoch(EpochSample sample) {
    messages.add(tracker.accept(sample));
  }

  @Override
  public void column(Column column) {}
}
