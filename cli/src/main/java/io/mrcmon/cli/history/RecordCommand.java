package io.mrcmon.cli.history;

import io.mrcmon.cli.command.Command;
import io.mrcmon.cli.command.Invocation;
import io.mrcmon.cli.command.Usage;
import io.mrcmon.cli.trace.TraceInput;
import io.mrcmon.core.models.counterstack.CounterStack;
import io.mrcmon.core.models.counterstack.CounterStackOptions;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.Splitter;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.ConfigurationException;
import io.mrcmon.formats.config.CounterStackKeys;
import io.mrcmon.formats.config.HistoryKeys;
import io.mrcmon.formats.config.KafkaKeys;
import io.mrcmon.formats.config.ModelKeys;
import io.mrcmon.formats.config.TraceKeys;
import io.mrcmon.formats.text.Printable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;

/** {@code record}: writes a stream from traces, or archives the columns topic in one. */
final class RecordCommand implements Command {
  /** One volume of the traces. */
  private record VolumeRecorder(Splitter splitter, CounterStack stack) {}

  @Override
  public Usage usage() {
    return Usage.of(
        "record",
        "[TRACE...]",
        "Writes a counter-stack stream from traces, or adds the columns topic to one.",
        List.of(HistoryKeys.OUT, HistoryKeys.VOLUME),
        ModelKeys.REFERENCES,
        CounterStackKeys.ALL,
        TraceKeys.ALL,
        LoadedHistories.TOPIC_OPTIONS);
  }

  @Override
  public void run(Invocation invocation) throws IOException, InterruptedException {
    Path file = invocation.config().get(HistoryKeys.OUT);
    if (invocation.arguments().isEmpty() && !invocation.config().has(KafkaKeys.BOOTSTRAP)) {
      throw new ConfigurationException("give traces, or --bootstrap to archive the columns topic");
    }
    try (StreamOutput output = new StreamOutput(file)) {
      if (invocation.arguments().isEmpty()) {
        archive(invocation, file, output);
      } else {
        recordTraces(invocation, output);
      }
      invocation.err().println(Printable.text(file + ": " + output.commit()));
    }
  }

  /** Merges the topic with the file's existing columns, which the topic may have dropped by now. */
  private static void archive(Invocation invocation, Path file, StreamOutput output)
      throws IOException, InterruptedException {
    LoadedHistories loaded = new LoadedHistories(invocation);
    if (Files.exists(file) && Files.size(file) > 0) {
      loaded.readStream(file.toAbsolutePath().toString(), Set.of());
    }
    Set<String> wanted = new LinkedHashSet<>(invocation.config().get(HistoryKeys.VOLUME));
    loaded.readTopic(wanted);
    loaded.require(wanted);
    loaded.timelines().forEach(timeline -> timeline.forEachColumn(output::write));
  }

  private static void recordTraces(Invocation invocation, StreamOutput output) throws IOException {
    Configuration config = invocation.config();
    if (config.get(ModelKeys.BLOCK_SIZE).size() != 1) {
      throw new ConfigurationException("--block-size: a stream is recorded at one block size");
    }
    int blockSize = config.get(ModelKeys.BLOCK_SIZE).get(0);
    boolean readsOnly = config.get(ModelKeys.OPS) == ModelKeys.Ops.READS;
    CounterStackOptions options = CounterStackKeys.options(config);
    Function<String, VolumeRecorder> start =
        volume ->
            new VolumeRecorder(
                new Splitter(blockSize, readsOnly, false, config.get(ModelKeys.SEED)),
                new CounterStack(volume, blockSize, options, output::write));
    Set<String> wanted = new LinkedHashSet<>(config.get(HistoryKeys.VOLUME));
    Set<String> seen = new TreeSet<>();
    Map<String, VolumeRecorder> recordings = new TreeMap<>();
    References scratch = new References();
    TraceInput.read(
        invocation,
        invocation.arguments(),
        TraceKeys.options(config),
        batch -> {
          seen.add(batch.volume());
          if (wanted.isEmpty() || wanted.contains(batch.volume())) {
            VolumeRecorder recording = recordings.computeIfAbsent(batch.volume(), start);
            recording
                .splitter()
                .split(batch, scratch, run -> recording.stack().add(run, 0, run.size));
          }
        },
        output::flush);
    LoadedHistories.requireAmong(seen, wanted);
    recordings.values().forEach(recording -> recording.stack().finishColumn());
  }
}
