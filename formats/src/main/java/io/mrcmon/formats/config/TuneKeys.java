package io.mrcmon.formats.config;

import io.mrcmon.core.models.trials.TunerReport;
import java.util.List;

/** The options of the closed-loop simulation. */
public final class TuneKeys {
  public static final Option<TunerReport.Scope> TUNE =
      Option.choice("tune", TunerReport.Scope.ALL, "Which advice the simulated cache follows.");

  public static final List<Option<?>> ALL = List.of(TUNE);

  private TuneKeys() {}
}
