package io.mrcmon.core.models;

import io.mrcmon.core.models.counterstack.Column;

/** Receives what a volume's models emit. */
public interface VolumeListener {
  /** For requests whose results are already published. The models then skip their reports. */
  VolumeListener NONE =
      new VolumeListener() {
        @Override
        public void epoch(EpochSample sample) {}

        @Override
        public void column(Column column) {}
      };

  void epoch(EpochSample sample);

  void column(Column column);
}
