package io.mrcmon.core.models;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * The saved form of a volume's models: a section for each, with its id, its state version and the
 * options that it depends on.
 */
final class SavedModels {
  /**
   * A section without state. It records the block size, ops and seed; if one changes, every model
   * starts cold.
   */
  private static final String REFERENCES = "references";

  /**
   * Version 1 keyed each section by an English title. These are the titles' patterns and their ids.
   */
  private static final Map<String, String> IDS_OF_VERSION_1 =
      Map.of(
          "every model", REFERENCES,
          "the policies' curves", "policies",
          "the curves for blocks of (\\d+) bytes", "policies/$1",
          "the counter stack", "counter-stack",
          "the leases", "leases",
          "the access patterns", "patterns",
          "the curve of (.+)", "curve/$1",
          "the trials at the real size", "trials");

  private record Section(int version, Map<String, String> options, StateReader state) {}

  private final Map<String, Section> sections = new HashMap<>();

  /**
   * Reads the sections, without loading any.
   *
   * @param volumeVersion the format version of the saved volume
   */
  SavedModels(StateReader in, int volumeVersion) {
    for (int left = in.readCount(); left > 0; left--) {
      String id = volumeVersion == 1 ? idOfTitle(in.readString()) : in.readString();
      int version = volumeVersion == 1 ? 1 : in.readInt();
      Map<String, String> options = new HashMap<>();
      for (int count = in.readCount(); count > 0; count--) {
        options.put(in.readString(), in.readString());
      }
      sections.put(id, new Section(version, options, in.readSized()));
    }
  }

  static void save(Map<String, String> referenceOptions, List<Model> models, StateWriter out) {
    out.writeInt(1 + models.size());
    write(REFERENCES, 1, referenceOptions, state -> {}, out);
    for (Model model : models) {
      write(model.id(), model.stateVersion(), model.options(), model::save, out);
    }
  }

  /** Why the saved references are not those of these options; empty if they are. */
  Optional<String> whyReferencesDiffer(Map<String, String> referenceOptions) {
    return whyCold(REFERENCES, referenceOptions);
  }

  /** Loads a model's state. If there is none that is valid, returns why the model starts cold. */
  Optional<String> restore(Model model) {
    Optional<String> cold = whyCold(model.id(), model.options());
    if (cold.isEmpty()) {
      Section section = Objects.requireNonNull(sections.get(model.id()));
      StateReader.checkVersion(
          "the saved state of " + model.title(), section.version(), model.stateVersion());
      model.restore(section.state(), section.version());
    }
    return cold;
  }

  private Optional<String> whyCold(String id, Map<String, String> options) {
    Section saved = sections.get(id);
    if (saved == null) {
      return Optional.of("it was added");
    }
    StringJoiner changes = new StringJoiner(" and ");
    new TreeMap<>(options)
        .forEach(
            (option, value) -> {
              String was = saved.options().get(option);
              if (!value.equals(was)) {
                changes.add(option + " changed from " + was + " to " + value);
              }
            });
    return changes.length() == 0 ? Optional.empty() : Optional.of(changes.toString());
  }

  private static void write(
      String id,
      int version,
      Map<String, String> options,
      Consumer<StateWriter> state,
      StateWriter out) {
    out.writeString(id);
    out.writeInt(version);
    out.writeInt(options.size());
    new TreeMap<>(options)
        .forEach(
            (option, value) -> {
              out.writeString(option);
              out.writeString(value);
            });
    out.writeSized(state);
  }

  private static String idOfTitle(String title) {
    for (Map.Entry<String, String> known : IDS_OF_VERSION_1.entrySet()) {
      if (title.matches(known.getKey())) {
        return title.replaceFirst(known.getKey(), known.getValue());
      }
    }
    throw new IllegalStateException("saved state is damaged: a section named '" + title + "'");
  }
}
