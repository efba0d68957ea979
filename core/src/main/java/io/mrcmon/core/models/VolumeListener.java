package io.mrcmon.core.models;

import io.mrcmon.core.models.counterstack.Column;

/** Receives what a volume's models emit. */
public interface VolumeListener {
  void epoch(EpochSample sample);

  void column(Column column);
}
