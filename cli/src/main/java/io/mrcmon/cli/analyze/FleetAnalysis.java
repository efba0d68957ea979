package io.mrcmon.cli.analyze;

import io.mrcmon.cli.command.CommandException;
import io.mrcmon.core.journal.JournalReader;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** Every volume of the input. Results are handed on one by one, so that they never pile up. */
final class FleetAnalysis {
  /**
   * The first volumes are modelled as they are read, which uses both the reader's core and ours.
   */
  private static final int PROMPT_VOLUMES = 64;

  private final Map<String, Analysis> volumes = new LinkedHashMap<>();
  private final Analysis.Scratch scratch =
      new Analysis.Scratch(new References(), new JournalReader());
  private final Function<String, Analysis> start;

  FleetAnalysis(Function<String, Analysis> start) {
    this.start = start;
  }

  void accept(RequestBatch batch) {
    Analysis analysis = volumes.get(batch.volume());
    if (analysis == null) {
      analysis = start.apply(batch.volume());
      if (volumes.size() >= PROMPT_VOLUMES) {
        analysis.putOff();
      }
      volumes.put(batch.volume(), analysis);
    }
    analysis.accept(batch, scratch);
  }

  boolean has(String volume) {
    return volumes.containsKey(volume);
  }

  int count() {
    return volumes.size();
  }

  /**
   * Ends the input, and gives up each volume once it has been handed on.
   *
   * @param notes takes the reason for each volume that has no result
   * @param ops the words for the requests that make references
   */
  void finish(Consumer<Analysis.Result> results, Consumer<String> notes, String ops) {
    boolean anyResult = false;
    boolean anyReference = false;
    for (var left = volumes.entrySet().iterator(); left.hasNext(); left.remove()) {
      Map.Entry<String, Analysis> next = left.next();
      Analysis analysis = next.getValue();
      Optional<Analysis.Result> result = analysis.finish(scratch);
      result.ifPresentOrElse(
          results, () -> notes.accept(next.getKey() + ": " + analysis.whyEmpty()));
      anyResult |= result.isPresent();
      anyReference |= analysis.hasReferences();
    }
    if (!anyResult) {
      throw new CommandException(
          anyReference
              ? "--warm-up takes the whole input, so there is nothing to count"
              : "the input has no " + ops + ", so there is nothing to model");
    }
  }
}
