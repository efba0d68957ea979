package io.mrcmon.operators.model;

import io.mrcmon.core.models.EpochSample;
import io.mrcmon.core.models.VolumeListener;
import io.mrcmon.core.models.VolumeModel;
import io.mrcmon.core.models.VolumeSettings;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.ModelKeys;
import io.mrcmon.formats.config.VolumeKeys;
import java.util.ArrayList;
import java.util.List;

/** One volume's models, always in memory and fed at once: what the operator's output must equal. */
final class PlainVolume implements VolumeListener {
  private final References scratch = new References();
  private final List<EpochSample> samples = new ArrayList<>();
  private final List<Column> columns = new ArrayList<>();
  private VolumeModel model;

  PlainVolume(String name, Configuration config) {
    model = new VolumeModel(name, ModelKeys.options(config));
    model.configure(VolumeKeys.settingsOf(config, name));
  }

  void accept(RequestBatch batch) {
    model.accept(batch, scratch, this);
  }

  void configure(VolumeSettings settings) {
    model.configure(settings);
  }

  void restoreUnder(String name, Configuration config) {
    model = VolumeModel.restore(name, ModelKeys.options(config), model.save());
  }

  /** The final samples since the last call. */
  List<EpochSample> takeSamples() {
    List<EpochSample> taken = List.copyOf(samples);
    samples.clear();
    return taken;
  }

  List<Column> takeColumns() {
    List<Column> taken = List.copyOf(columns);
    columns.clear();
    return taken;
  }

  @Override
  public void epoch(EpochSample sample) {
    samples.add(sample);
  }

  @Override
  public void column(Column column) {
    columns.add(column);
  }
}
