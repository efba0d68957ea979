package io.mrcmon.core.models.volume;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * The saved form of a volume's models: named sections, each with the options under which it is
 * valid. A section saved under other options is never loaded, and the difference is named.
 */
final class Sections {
  /**
   * @param basis the options that the section's state depends on, by name
   */
  record Section(
      String name,
      Map<String, String> basis,
      Consumer<StateWriter> saver,
      Consumer<StateReader> loader) {}

  private Sections() {}

  static void save(List<Section> sections, StateWriter out) {
    out.writeInt(sections.size());
    for (Section section : sections) {
      out.writeString(section.name());
      out.writeInt(section.basis().size());
      new TreeMap<>(section.basis())
          .forEach(
              (option, value) -> {
                out.writeString(option);
                out.writeString(value);
              });
      out.writeSized(section.saver());
    }
  }

  /** Loads what is still valid. Returns, for each section that starts cold, the reason. */
  static Map<String, String> restore(List<Section> sections, StateReader in) {
    Map<String, String> cold = new LinkedHashMap<>();
    sections.forEach(section -> cold.put(section.name(), "it was added"));
    for (int left = in.readCount(); left > 0; left--) {
      String name = in.readString();
      Map<String, String> basis = new TreeMap<>();
      for (int options = in.readCount(); options > 0; options--) {
        basis.put(in.readString(), in.readString());
      }
      StateReader body = in.readSized();
      for (Section section : sections) {
        if (section.name().equals(name)) {
          if (section.basis().equals(basis)) {
            section.loader().accept(body);
            cold.remove(name);
          } else {
            cold.put(name, changes(basis, section.basis()));
          }
        }
      }
    }
    return cold;
  }

  private static String changes(Map<String, String> saved, Map<String, String> now) {
    StringJoiner changes = new StringJoiner(" and ");
    new TreeMap<>(now)
        .forEach(
            (option, value) -> {
              if (!value.equals(saved.get(option))) {
                changes.add(option + " changed from " + saved.get(option) + " to " + value);
              }
            });
    return changes.toString();
  }
}
